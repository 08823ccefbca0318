import type { TemplateLiteralType } from 'typescript/sync'
import { readBranded, readScalar } from './read-scalar.js'

export const numberPattern = '-?\\d+(?:\\.\\d+)?(?:[eE][+-]?\\d+)?'

const anyLetter = '[\\s\\S]'

/** What `Uppercase` and its like demand of the start of a text, and of each of its letters. */
const cases: Record<string, [start: string, letter: string]> = {
  Uppercase: ['', '\\P{Ll}'],
  Lowercase: ['', '\\P{Lu}'],
  Capitalize: ['(?!\\p{Ll})', anyLetter],
  Uncapitalize: ['(?!\\p{Lu})', anyLetter],
}

export function casePattern(name: string): string | undefined {
  const [start, letter] = cases[name] ?? []
  return start ? `^${start}` : letter && `^${letter}*$`
}

/** One pattern that demands all of these, each of which begins with `^`. */
export function allOf(patterns: (string | undefined)[]): string | undefined {
  const given = patterns.filter((each) => each !== undefined)
  return given.length > 1 ? `^${given.map((each) => `(?=${each})`).join('')}` : given[0]
}

export function templatePattern(type: TemplateLiteralType): string {
  const holes = type.getTypes()
  const texts = type.texts.map((text) => text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&'))
  const parts = holes.map((hole, index) => {
    const next = texts[index + 1]!
    const { kind } = readScalar(hole) ?? readBranded(hole) ?? {}
    if (kind === 'number') return numberPattern + next
    if (kind === 'bigint' || kind === 'integer') return `-?\\d+${next}`
    const [start, letter] = (hole.isStringMappingType() && cases[hole.getSymbol()!.name]) || ['', anyLetter]
    const first = start && next ? `(?:(?=${next})|${start})` : start
    // As in the checker, a hole ends at the first occurrence of the next text. That keeps matching linear.
    if (index === holes.length - 1) return `${first}${letter}*${next}`
    return next === '' ? start + letter : `${first}(?:(?!${next})${letter})*${next}`
  })
  return `^${texts[0]}${parts.join('')}$`
}
