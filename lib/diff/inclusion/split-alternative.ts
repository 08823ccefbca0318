import { type Alternative, type FlatSchema, isLiteral } from '../schema/alternative.js'
import { allowsNumber, numberRules } from '../schema/numbers.js'
import { keysOf } from '../schema/objects.js'
import { indexOf, literalsOfField } from '../schema/overlap.js'

// No one member of `{ kind: 'a' } | { kind: 'b' }` takes `{ kind: 'a' | 'b' }`, but each piece of it fits one.

/** The most integers of a range that are tried one by one. */
const mostIntegers = 1000
/** The most fields that one object is split by, since the pieces multiply. */
const mostSplitFields = 4

/** The pieces of an object, one for each value of the tag that tells `taken`'s objects apart. Else just itself. */
export function splitByTag(sent: Alternative, taken: FlatSchema): Alternative[] {
  if (sent.type !== 'object') return [sent]
  const { tag } = indexOf(taken)
  if (!tag || !keysOf(sent).key(tag.name).isRequired) return [sent]
  const values = literalsOfField(sent, tag.name) ?? []
  return values.length > 1 ? splitByField(sent, tag.name) : [sent]
}

/** Pieces that together have the values of `sent`, and that may each fit one of the candidates. Or none. */
export function splitAmong(
  sent: Alternative,
  candidates: Alternative[],
  counterpart?: Alternative,
): Alternative[] {
  if (isLiteral(sent) || candidates.length === 0) return []
  if (sent.type === 'number') return splitIntegers(sent)
  const maySplit =
    sent.type === 'object' && candidates.length > 1 && (sent.cases?.size ?? 0) < mostSplitFields
  if (!maySplit || !candidates.some((candidate) => readsEveryField(candidate, sent))) return []
  const closest = candidates.find((each) => each === counterpart) ?? candidates[0]!
  const name = keysOf(sent).names.find((each) => caseCount(sent, each) > 1 && lacksCase(closest, sent, each))
  return name === undefined ? [] : splitByField(sent, name)
}

function splitIntegers(sent: Alternative): Alternative[] {
  const { isInteger, lower, upper } = numberRules(sent)
  const count = upper.value - lower.value + 1
  if (!isInteger || count > mostIntegers) return []
  const values = Array.from({ length: count }, (_, index) => lower.value + index)
  return values.filter((value) => allowsNumber(sent, value)).map((literal) => ({ ...sent, literal }))
}

function caseCount(sent: Alternative, name: string): number {
  const { schema, mayBePresent, isRequired } = keysOf(sent).key(name)
  if (!mayBePresent || schema.isTooLarge) return 1
  return schema.alternatives.length + (isRequired ? 0 : 1)
}

/** One piece of a request has all of its fields, so the split is in vain unless some member reads them all. */
function readsEveryField(taken: Alternative, sent: Alternative): boolean {
  if (sent.reader.direction === 'output') return true
  const present = keysOf(sent).names.filter((name) => keysOf(sent).key(name).mayBePresent)
  return present.every((name) => keysOf(taken).key(name).isDeclared)
}

/** Whether `taken` plainly has no place for some case of a field. No other field is worth splitting by. */
function lacksCase(taken: Alternative, sent: Alternative, name: string): boolean {
  const [sentKey, takenKey] = [keysOf(sent).key(name), keysOf(taken).key(name)]
  if (takenKey.isRequired && !sentKey.isRequired) return true
  if (!takenKey.isDeclared && sent.reader.direction === 'input') return true
  const cases = sentKey.schema.alternatives
  if (takenKey.schema.alternatives.length < cases.length) return true
  return cases.some((each) => indexOf(takenKey.schema).overlapping(each).length === 0)
}

const singles = new WeakMap<Alternative, FlatSchema>()

/** The same object each time, so that the comparison of a recursive type comes back to a goal that it knows. */
function schemaWithOnly(alternative: Alternative): FlatSchema {
  if (!singles.has(alternative)) singles.set(alternative, { alternatives: [alternative] })
  return singles.get(alternative)!
}

function splitByField(sent: Alternative, name: string): Alternative[] {
  const { schema, isRequired } = keysOf(sent).key(name)
  const cases = schema.alternatives.map(schemaWithOnly)
  if (!isRequired) cases.push({ alternatives: [], default: schema.default })
  return cases.map((each) => ({ ...sent, cases: new Map(sent.cases).set(name, each) }))
}
