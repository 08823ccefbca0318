import { RegExpParser, type AST } from '@eslint-community/regexpp'
import { astralEffect } from './astral-effect.js'
import { printAtom } from './print-atom.js'

const LINE_BREAK = '[\\n\\r\\u2028\\u2029]'
const ASTRAL = '[^\\u0000-\\uFFFF]'

function print(node: AST.Node, regex: RegExp): string {
  const body = (alternatives: AST.Alternative[]) => alternatives.map((each) => print(each, regex)).join('|')
  const group = (opening: AST.Node, alternatives: AST.Alternative[]) =>
    `${opening.raw.slice(0, alternatives[0]!.start - opening.start)}${body(alternatives)})`

  switch (node.type) {
    case 'Pattern':
      return body(node.alternatives)
    case 'Alternative':
      return node.elements.map((each) => print(each, regex)).join('')
    case 'CapturingGroup':
      return group(node, node.alternatives)
    case 'Group':
      if (node.modifiers) break
      return group(node, node.alternatives)
    case 'Quantifier': {
      const element = print(node.element, regex)
      const suffix = node.raw.slice(node.element.raw.length)
      return (node.element.type === 'Assertion' ? `(?:${element})` : element) + suffix
    }
    case 'Assertion':
      if ('alternatives' in node) return group(node, node.alternatives)
      if (node.kind === 'start' && regex.multiline) return `(?<=^|${LINE_BREAK})`
      if (node.kind === 'end' && regex.multiline) return `(?=$|${LINE_BREAK})`
      if (node.kind === 'word' && regex.ignoreCase && regex.unicode) break
      return node.raw
    case 'Backreference':
      if (regex.ignoreCase) break
      return node.raw
    case 'CharacterClass':
      if (node.unicodeSets && /\[|&&|--|\\q/.test(node.raw.slice(1))) break
      return printAtom(node, regex)
    case 'Character':
    case 'CharacterSet':
      return printAtom(node, regex)
  }
  throw new SyntaxError(`${node.raw} cannot be written without its flags`)
}

/**
 * The regex as JSON Schema's `pattern`, which runs in Unicode mode and has no flags. It is never
 * stricter than the regex; where that cannot be promised, there is none.
 */
export function publishPattern(regex: RegExp): { source: string; exact: boolean } | undefined {
  const { source: written, unicode, flags } = regex
  const unicodeSets = flags.includes('v')
  if (unicodeSets && regex.ignoreCase) return undefined
  try {
    const tree = new RegExpParser().parsePattern(written, 0, written.length, { unicode, unicodeSets })
    const effect = unicode || unicodeSets ? 'none' : astralEffect(tree)
    let source = print(tree, regex)
    if (regex.sticky) source = `^(?:${source})`
    if (effect === 'unknown') source += `|${ASTRAL}`
    RegExp(source, 'u')
    return { source, exact: effect === 'none' }
  } catch (error) {
    if (error instanceof SyntaxError) return undefined
    throw error
  }
}
