import type { AST } from '@eslint-community/regexpp'
import type { Atom } from './print-atom.js'

/** Whether a piece of a pattern can match nothing, and can start or end on half a surrogate pair. */
interface Edges {
  empty: boolean
  start: boolean
  end: boolean
}

const NOTHING: Edges = { empty: true, start: false, end: false }

function namesSurrogates(node: AST.Node): boolean {
  if (node.type === 'Character') return node.value >= 0xd800 && node.value <= 0xdfff
  if (node.type === 'CharacterClassRange') return node.min.value <= 0xdfff && node.max.value >= 0xd800
  return node.type === 'CharacterClass' && node.elements.some(namesSurrogates)
}

const isAtom = (node: AST.Node): node is Atom => /^Character(?:Class|Set)?$/.test(node.type)
const isWide = (node: AST.Node) =>
  isAtom(node) && node.type !== 'Character' && RegExp(node.raw).test('\ud800')

/**
 * Without the `u` flag an emoji is two characters, and with it one. This tells what that does to a
 * pattern: nothing, as in `^[^@]+$`; it accepts more, as in `^.{1,5}$`; or it may accept less, as in `^.{2}$`.
 */
export function astralEffect(pattern: AST.Pattern): 'none' | 'looser' | 'unknown' {
  let unknown = false
  let bounded = false
  let wide = false
  let looksAround = false

  function sequence(left: Edges, right: Edges): Edges {
    // Two neighbours could take half a pair each.
    unknown ||= left.end && right.start
    return {
      empty: left.empty && right.empty,
      start: left.start || (left.empty && right.start),
      end: right.end || (right.empty && left.end),
    }
  }

  function choice(alternatives: AST.Alternative[]): Edges {
    const all = alternatives.map(({ elements }) => elements.map(edges).reduce(sequence, NOTHING))
    const some = (edge: keyof Edges) => all.some((each) => each[edge])
    return { empty: some('empty'), start: some('start'), end: some('end') }
  }

  function edges(node: AST.Element): Edges {
    if (isAtom(node)) {
      const takesHalf = isWide(node)
      unknown ||= namesSurrogates(node)
      wide ||= takesHalf
      bounded ||= takesHalf && !(node.parent.type === 'Quantifier' && node.parent.max === Infinity)
      return { empty: false, start: takesHalf, end: takesHalf }
    }
    if (node.type === 'Quantifier') {
      const inner = edges(node.element)
      if (isWide(node.element) ? node.min > 1 : node.max > 1) sequence(inner, inner)
      return { ...inner, empty: inner.empty || node.min === 0 }
    }
    if (node.type === 'Group' || node.type === 'CapturingGroup') return choice(node.alternatives)
    if ('alternatives' in node) choice(node.alternatives)
    looksAround ||= !['^', '$', '\\b'].includes(node.raw)
    return NOTHING
  }

  const { empty } = choice(pattern.alternatives)
  const anchored = pattern.alternatives.every(({ elements }) => elements[0]?.raw === '^')
  // Even with no wide atom, an empty match can sit between the halves of a pair.
  if (unknown || (looksAround && (wide || (empty && !anchored)))) return 'unknown'
  return bounded ? 'looser' : 'none'
}
