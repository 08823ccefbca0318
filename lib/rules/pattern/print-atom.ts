import type { AST } from '@eslint-community/regexpp'
import { caseVariants } from './case-variants.js'
import { escapeCharacter } from './escape-character.js'

export type Atom = AST.Character | AST.CharacterClass | AST.CharacterSet

/** Whether source written without the `u` flag can stay as it is with the flag. */
function survivesUnicodeMode(raw: string): boolean {
  if (/\\[pP]|\\u\{|\\u[dD][89a-fA-F]|[\ud800-\udfff]|^\\\d/.test(raw)) return false
  try {
    RegExp(raw, 'u')
    return true
  } catch {
    return false
  }
}

function printMembers(node: AST.CharacterClass): string {
  const print = (member: AST.CharacterClassElement): string => {
    if (member.type === 'CharacterClassRange') return `${print(member.min)}-${print(member.max)}`
    return member.type === 'Character' ? escapeCharacter(member.value, true) : member.raw
  }
  return node.elements.map(print).join('')
}

function printPlain(node: Atom, unicode: boolean): string {
  if (unicode || node.type === 'CharacterSet' || survivesUnicodeMode(node.raw)) return node.raw
  if (node.type === 'Character') return escapeCharacter(node.value, false)
  return `[${node.negate ? '^' : ''}${printMembers(node)}]`
}

/** Source for Unicode mode, with no other flag, that matches the characters which the atom matches. */
export function printAtom(node: Atom, regex: RegExp): string {
  if (node.raw === '.') return regex.dotAll ? '[\\s\\S]' : '.'
  const unicode = /[uv]/.test(regex.flags)
  const plain = printPlain(node, unicode)
  if (!regex.ignoreCase) return plain

  const alone = node.type === 'Character' && node.value < 0xd800 ? plain : node.raw
  const { gained, lost } = caseVariants(alone, unicode)
  if (!gained && !lost) return plain
  if (node.type === 'Character') return `[${escapeCharacter(node.value, true)}${gained}]`
  if (node.type === 'CharacterClass' && !(node.negate ? gained : lost)) {
    return `[${node.negate ? '^' : ''}${printMembers(node)}${gained}${lost}]`
  }
  return `(?:${lost && `(?![${lost}])`}${plain}${gained && `|[${gained}]`})`
}
