import type { JsonScalar } from '../../rules/one-of.js'
import { groupBy } from '../../graph/group-by.js'
import { type Alternative, countRange, type CountRange, type FlatSchema, isLiteral } from './alternative.js'
import { lengthRange } from './arrays.js'
import { mayAllow } from './literals.js'
import { hasRoomBetween, numberRules } from './numbers.js'
import { isEmpty, keysOf, mayDeclareMoreKeys } from './objects.js'
import type { ValueType } from './schema-part.js'

/** The field that tells a union's objects apart, and the objects that have each of its values. */
interface UnionTag {
  name: string
  objects: Map<JsonScalar, Alternative[]>
}

/** Finds the alternatives that may share a value with another, without trying each member of a large union. */
export class AlternativeIndex {
  readonly #literals: Map<JsonScalar | undefined, Alternative[]>
  readonly #others: Map<ValueType, Alternative[]>
  #tags: UnionTag[] | undefined

  constructor(readonly alternatives: Alternative[]) {
    const others = alternatives.filter((each) => !isLiteral(each))
    this.#literals = groupBy(alternatives.filter(isLiteral), ({ literal }) => literal)
    this.#others = groupBy(others, ({ type }) => type)
  }

  get tag(): UnionTag | undefined {
    this.#tags ??= tagsOf(this.#others.get('object') ?? [])
    return this.#tags[0]
  }

  /** All that may take a value that `sent` has. One that is left out surely takes none. */
  overlapping(sent: Alternative): Alternative[] {
    return this.#candidates(sent).filter((taken) => mayOverlap(sent, taken))
  }

  /** As `overlapping`, but it does not look inside objects and arrays, so it ends on recursive types. */
  mayTake(sent: Alternative): boolean {
    if (sent.type === 'object' || sent.type === 'array') return this.#others.has(sent.type)
    return this.overlapping(sent).length > 0
  }

  #candidates(sent: Alternative): Alternative[] {
    const others = this.#others.get(sent.type) ?? []
    if (isLiteral(sent)) return [...(this.#literals.get(sent.literal) ?? []), ...others]
    if (sent.type === 'array') return others
    if (sent.type !== 'object') return this.alternatives.filter(({ type }) => type === sent.type)
    const { tag } = this
    const values = tag && keysOf(sent).key(tag.name).isRequired && literalsOfField(sent, tag.name)
    if (!values) return others
    return [...new Set(values.flatMap((value) => tag.objects.get(value) ?? []))]
  }
}

const indexes = new WeakMap<FlatSchema, AlternativeIndex>()

export function indexOf(schema: FlatSchema): AlternativeIndex {
  if (!indexes.has(schema)) indexes.set(schema, new AlternativeIndex(schema.alternatives))
  return indexes.get(schema)!
}

/** The values of a field, if it has only literal ones. */
export function literalsOfField(object: Alternative, name: string): JsonScalar[] | undefined {
  const { alternatives } = keysOf(object).key(name).schema
  if (alternatives.length === 0 || !alternatives.every(isLiteral)) return undefined
  return alternatives.map(({ literal }) => literal!)
}

/** The fields that have literal values in every object, and not the same in all. The most telling comes first. */
function tagsOf(objects: Alternative[]): UnionTag[] {
  if (objects.length < 2) return []
  const names = keysOf(objects[0]!).names.filter((name) =>
    objects.every((each) => literalsOfField(each, name)),
  )
  const tags = names.sort().map((name) => {
    const byValue = new Map<JsonScalar, Alternative[]>()
    for (const object of objects) {
      for (const value of literalsOfField(object, name)!) {
        if (!byValue.has(value)) byValue.set(value, [])
        byValue.get(value)!.push(object)
      }
    }
    return { name, objects: byValue }
  })
  const largestGroup = (tag: UnionTag): number =>
    Math.max(...[...tag.objects.values()].map((group) => group.length))
  const telling = tags.filter((tag) => largestGroup(tag) < objects.length)
  return telling.sort((one, other) => largestGroup(one) - largestGroup(other))
}

/** False if `taken` surely takes no value that `sent` has. */
export function mayOverlap(sent: Alternative, taken: Alternative): boolean {
  if (sent.type !== taken.type) return false
  if (isLiteral(sent)) return mayAllow(taken, sent.literal!)
  if (isLiteral(taken)) return mayAllow(sent, taken.literal!)
  if (sent.type === 'string') return rangesMeet(countRange(sent, 'Length'), countRange(taken, 'Length'))
  if (sent.type === 'array') return rangesMeet(lengthRange(sent), lengthRange(taken))
  if (sent.type === 'object') return objectsMayOverlap(sent, taken)
  const [one, other] = [numberRules(sent), numberRules(taken)]
  return hasRoomBetween(one.lower, other.upper) && hasRoomBetween(other.lower, one.upper)
}

function rangesMeet(one: CountRange, other: CountRange): boolean {
  return one.min <= other.max && other.min <= one.max
}

function objectsMayOverlap(sent: Alternative, taken: Alternative): boolean {
  const [sentKeys, takenKeys] = [keysOf(sent), keysOf(taken)]
  return [...takenKeys.required, ...sentKeys.required].every((name) => {
    const [sentKey, takenKey] = [sentKeys.key(name), takenKeys.key(name)]
    if (!sentKey.isRequired && !takenKey.isRequired) return true
    if (!sentKey.mayBePresent) return mayDeclareMoreKeys(sent)
    if (sentKey.schema.isTooLarge || takenKey.schema.isTooLarge) return true
    return sentKey.schema.alternatives.some((value) => indexOf(takenKey.schema).mayTake(value))
  })
}

/** False for an object that must have a field which can have no value, as in `{ kind: 'a' } & { kind: 'b' }`. */
export function mayHaveValues(alternative: Alternative): boolean {
  if (alternative.type !== 'object') return true
  const keys = keysOf(alternative)
  return ![...keys.required].some((name) => isEmpty(keys.key(name).schema))
}
