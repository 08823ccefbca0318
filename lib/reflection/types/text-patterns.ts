import type { TemplateLiteralType, Type } from 'typescript/sync'
import { readScalarOrBranded } from './read-scalar.js'

export const numberPattern = '-?\\d+(?:\\.\\d+)?(?:[eE][+-]?\\d+)?'

/** The compiler takes `+1`, `.5` and `5.` for a `${number}` too. */
const looseNumberPattern = '[+-]?(?:\\d+(?:\\.\\d*)?|\\.\\d+)(?:[eE][+-]?\\d+)?'

/** What a kind of text demands, as parts of a regular expression. */
interface TextCase {
  /** A lookahead for its first character. */
  start: string
  /** What each of its characters must be. */
  character: string
}

const anyText: TextCase = { start: '', character: '[\\s\\S]' }

const textCases: Record<string, TextCase> = {
  Uppercase: { ...anyText, character: '\\P{Ll}' },
  Lowercase: { ...anyText, character: '\\P{Lu}' },
  Capitalize: { ...anyText, start: '(?!\\p{Ll})' },
  Uncapitalize: { ...anyText, start: '(?!\\p{Lu})' },
}

/** The pattern of `Uppercase<string>`, given `'Uppercase'`, and of its three siblings. */
export function casePattern(name: string): string | undefined {
  const textCase = textCases[name]
  if (!textCase) return undefined
  return textCase.start ? `^${textCase.start}` : `^${textCase.character}*$`
}

/** One pattern that demands all of these, each of which begins with `^`. */
export function allOf(patterns: (string | undefined)[]): string | undefined {
  const given = patterns.filter((pattern) => pattern !== undefined)
  if (given.length <= 1) return given[0]
  const lookaheads = given.map((pattern) => `(?=${pattern})`)
  return `^${lookaheads.join('')}`
}

/** The pattern of a template literal type: `^v-?\d+$` for `v${int}`. */
export function templatePattern(type: TemplateLiteralType): string {
  const placeholders = type.getTypes()
  const texts = type.texts.map((text) => text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&'))
  const spans = placeholders.map((placeholder, index) => {
    const nextText = texts[index + 1]!
    const isLast = index === placeholders.length - 1
    return placeholderPattern(placeholder, nextText, isLast) + nextText
  })
  return `^${texts[0]}${spans.join('')}$`
}

/** The pattern of one `${…}`. `nextText` is the escaped text between it and the next one, or the end. */
function placeholderPattern(placeholder: Type, nextText: string, isLast: boolean): string {
  const kind = readScalarOrBranded(placeholder)?.kind
  if (kind === 'number') return looseNumberPattern
  if (kind === 'bigint') return '-?(?:0|[1-9]\\d*)'
  if (kind === 'integer') return '-?\\d+'

  const { start, character } = textCaseOf(placeholder)
  // An empty `${Capitalize<string>}` has no first character, and must not judge that of the next text.
  const startUnlessEmpty = start && nextText ? `(?:(?=${nextText})|${start})` : start
  if (isLast) return `${startUnlessEmpty}${character}*`
  // As in the checker, a placeholder directly before another takes one character.
  if (nextText === '') return start + character
  // As in the checker, a placeholder ends at the first occurrence of the next text. That keeps matching linear.
  return `${startUnlessEmpty}(?:(?!${nextText})${character})*`
}

function textCaseOf(placeholder: Type): TextCase {
  if (!placeholder.isStringMappingType()) return anyText
  return textCases[placeholder.getSymbol()!.name] ?? anyText
}
