import { type Alternative, countRange, type CountRange, valuesOf } from '../schema/alternative.js'
import { isKnownFormat } from '../schema/literals.js'
import { isMultiple, type NumberLimit, numberRules } from '../schema/numbers.js'
import { certain, type Difference, uncertain } from './difference.js'

/** For a format, the others that take all of its texts. */
const widerFormats = new Map([
  ['email', ['idn-email']],
  ['hostname', ['idn-hostname']],
  ['uri', ['uri-reference', 'iri', 'iri-reference']],
  ['uri-reference', ['iri-reference']],
  ['iri', ['iri-reference']],
])

/** A rule's value in a message, or nothing where the schema has no such rule. */
function shown(values: (string | number)[]): string | undefined {
  return [...new Set(values)].sort().join(' and ') || undefined
}

function ruleDifference(rule: string, sent: (string | number)[], taken: (string | number)[]) {
  return { kind: 'rule', rule, sent: shown(sent), taken: shown(taken) } as const
}

export function compareCounts(noun: string, sent: CountRange, taken: CountRange): Difference[] {
  const stated = (count: number): number[] => (Number.isFinite(count) ? [count] : [])
  const differences: Difference[] = []
  if (sent.min < taken.min) differences.push(certain(ruleDifference(`min${noun}`, [sent.min], [taken.min])))
  if (sent.max > taken.max)
    differences.push(certain(ruleDifference(`max${noun}`, stated(sent.max), [taken.max])))
  return differences
}

export function compareNumbers(sentNumber: Alternative, takenNumber: Alternative): Difference[] {
  const [sent, taken] = [numberRules(sentNumber), numberRules(takenNumber)]
  if (taken.isInteger && !sent.isInteger)
    return [certain({ kind: 'type', sent: 'a number', taken: 'an integer' })]
  const differences: Difference[] = []
  if (exceeds(negated(sent.lower), negated(taken.lower)))
    differences.push(certain(ruleDifference('minimum', statedLimit(sent.lower), statedLimit(taken.lower))))
  if (exceeds(sent.upper, taken.upper))
    differences.push(certain(ruleDifference('maximum', statedLimit(sent.upper), statedLimit(taken.upper))))
  const sentFactors = sent.isInteger ? [1, ...sent.factors] : sent.factors
  const isKept = (factor: number): boolean => sentFactors.some((own) => isMultiple(own, factor))
  if (!taken.factors.every(isKept))
    differences.push(certain(ruleDifference('multipleOf', sent.factors, taken.factors)))
  return differences
}

/** Whether one upper limit allows a number that the other does not. */
function exceeds(sent: NumberLimit, taken: NumberLimit): boolean {
  if (taken.value === Infinity) return false
  if (sent.value !== taken.value) return sent.value > taken.value
  return taken.isExclusive && !sent.isExclusive
}

function negated({ value, isExclusive }: NumberLimit): NumberLimit {
  return { value: -value, isExclusive }
}

function statedLimit({ value, isExclusive }: NumberLimit): string[] {
  if (!Number.isFinite(value)) return []
  return [isExclusive ? `${value} (exclusive)` : String(value)]
}

export function compareTexts(sent: Alternative, taken: Alternative): Difference[] {
  const lengths = compareCounts('Length', countRange(sent, 'Length'), countRange(taken, 'Length'))
  return [...lengths, ...compareFormats(sent, taken), ...comparePatterns(sent, taken)]
}

/** `password` only tells a form to hide the text. */
function formatsOf(text: Alternative): string[] {
  return valuesOf(text, 'format').filter((format) => format !== 'password')
}

function compareFormats(sent: Alternative, taken: Alternative): Difference[] {
  const sentFormats = formatsOf(sent).filter(isKnownFormat)
  const takenFormats = formatsOf(taken).filter(isKnownFormat)
  const kept = sentFormats.flatMap((format) => [format, ...(widerFormats.get(format) ?? [])])
  const difference = ruleDifference('format', sentFormats, takenFormats)
  // `binary` is a file, which is not text with one more rule.
  if (sentFormats.includes('binary') && !takenFormats.includes('binary') && isText(taken))
    return [certain(difference)]
  if (takenFormats.every((format) => kept.includes(format))) return []
  const patternMayImplyIt = sentFormats.length === 0 && lostPatterns(sent, taken).length > 0
  return [patternMayImplyIt ? uncertain(difference) : certain(difference)]
}

/** False for a schema that takes any value, and so a file too. */
function isText(alternative: Alternative): boolean {
  return valuesOf(alternative, 'type').length > 0
}

function comparePatterns(sent: Alternative, taken: Alternative): Difference[] {
  if (lostPatterns(taken, sent).length === 0) return []
  const difference = ruleDifference('pattern', valuesOf(sent, 'pattern'), valuesOf(taken, 'pattern'))
  const otherRuleMayImplyIt = lostPatterns(sent, taken).length > 0 || formatsOf(sent).length > 0
  return [otherRuleMayImplyIt ? uncertain(difference) : certain(difference)]
}

/** The patterns of `one` that `other` lacks. */
function lostPatterns(one: Alternative, other: Alternative): string[] {
  const kept = valuesOf(other, 'pattern')
  return valuesOf(one, 'pattern').filter((pattern) => !kept.includes(pattern))
}

/** A format that we cannot check, such as `int32`, and the encoding of a text. Both hold for literals too. */
export function compareUncheckedRules(sent: Alternative, taken: Alternative): Difference[] {
  const unknownFormats = (each: Alternative): string[] =>
    formatsOf(each).filter((name) => !isKnownFormat(name))
  const differences: Difference[] = []
  const formats = ruleDifference('format', unknownFormats(sent), unknownFormats(taken))
  if (formats.sent !== formats.taken && sent.type !== 'null')
    differences.push(uncertain(ruleDifference('format', formatsOf(sent), formatsOf(taken))))
  const [sentEncodings, takenEncodings] = [
    valuesOf(sent, 'contentEncoding'),
    valuesOf(taken, 'contentEncoding'),
  ]
  // Base64 is valid as any text, but it is not the text that a caller means.
  const isSameEncoding =
    String([...new Set(sentEncodings)].sort()) === String([...new Set(takenEncodings)].sort())
  const takesAnyType = taken.parts.every(({ keywords }) => keywords.type === undefined)
  const isPassedOn = takesAnyType && takenEncodings.length === 0
  if (sent.type === 'string' && !isSameEncoding && !isPassedOn)
    differences.push(uncertain(ruleDifference('contentEncoding', sentEncodings, takenEncodings)))
  return differences
}
