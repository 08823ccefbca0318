import { type Container, partsOf } from '../../schema/shape/follow-value.js'
import { competingObjects, shapeOfKey, shapesOfKey } from '../../schema/shape/key-shapes.js'
import type { Literal, Shape, UnionShape } from '../../schema/shape/shape.js'
import {
  type Discriminator,
  discriminatorOf,
  flatMembers,
  jsonTypeOf,
  unionOf,
} from '../../schema/shape/union.js'
import { validityTest } from './check.js'
import { keyScore, sortByKeyScore } from './key-score.js'
import { hasType } from './own-issues.js'

const choicesByUnion = new WeakMap<UnionShape, WeakMap<object, Shape | undefined>>()

/**
 * The member of a union that a request's value is read as, or undefined if the value is invalid. Of the members that
 * it fits, that is the one which keeps most of it: `{ id, email }` and not `{ id }`, if an `email` was sent.
 * The choice is remembered for each object, since nested unions would otherwise take exponential time.
 */
export function chooseMember(union: UnionShape, value: unknown): Shape | undefined {
  if (typeof value !== 'object' || value === null) return choose(union, value)
  const choices = cacheOf(choicesByUnion, union)
  if (!choices.has(value)) choices.set(value, choose(union, value))
  return choices.get(value)
}

function cacheOf<Result>(
  caches: WeakMap<UnionShape, WeakMap<object, Result>>,
  union: UnionShape,
): WeakMap<object, Result> {
  const known = caches.get(union)
  if (known) return known
  const cache = new WeakMap<object, Result>()
  caches.set(union, cache)
  return cache
}

/** The members of a union that have a value's JSON type, without those that a schema library validates. */
export function candidatesFor(union: UnionShape, value: unknown): Shape[] {
  return flatMembers(union).filter((member) => isCandidate(member, value))
}

function isCandidate(member: Shape, value: unknown): boolean {
  return !member.library && hasType(member, value)
}

function choose(union: UnionShape, value: unknown): Shape | undefined {
  const candidates = candidatesFor(union, value)
  const discriminator = discriminatorOf(candidates)
  if (discriminator) return chooseByTag(discriminator, value as Container)

  const chosen = chooseFullest(candidates, value)
  if (chosen?.kind !== 'object') return chosen
  if (findInvalidDroppedKey(union, value, chosen)) return undefined
  return chosen
}

function chooseByTag({ name, members }: Discriminator, value: Container): Shape | undefined {
  const member = members.get(value[name] as Literal)
  if (!member) return undefined
  return validityTest(member)(value) ? member : undefined
}

/**
 * Of the members that fit, the one that keeps most keys at the top level, and then the one
 * that changes least below it.
 */
function chooseFullest(members: Shape[], value: unknown): Shape | undefined {
  let best: Shape | undefined
  for (const member of sortByKeyScore(members, value)) {
    if (best && isUnbeatable(best, member, value)) break
    if (!validityTest(member)(value)) continue
    if (fitsOnlyByDroppingAll(member, members, value)) continue
    if (!best || changeCost(member, value) < changeCost(best, value)) best = member
  }
  return best
}

/** Whether neither `next` nor a member with a lower score can do better than `best`. */
function isUnbeatable(best: Shape, next: Shape, value: unknown): boolean {
  // Rounding up gives back the half point of an index signature.
  const keepsMoreKeys = Math.ceil(keyScore(best, value)) > Math.ceil(keyScore(next, value))
  return keepsMoreKeys || changeCost(best, value) === 0
}

/**
 * A key that `chosen` would drop, although other members declare it and its value is valid for none of them.
 * `{ id: 1, email: 5 }` must not pass for `{ id } | { id, email: string }` by losing its bad `email`.
 * `shape` is what the value should have been. Without `chosen`, every key is looked at.
 */
export function findInvalidDroppedKey(
  union: UnionShape,
  value: unknown,
  chosen?: Shape,
): { name: string; shape: Shape } | undefined {
  if (jsonTypeOf(value) !== 'object') return undefined
  const objects = competingObjects(flatMembers(union))
  for (const name of Object.keys(value as Container)) {
    const isKept = chosen?.kind === 'object' && shapeOfKey(chosen, name)
    if (isKept) continue
    const declared = shapesOfKey(objects, name)
    if (declared.length === 0) continue
    const isValid = declared.some((shape) => validityTest(shape)((value as Container)[name]))
    if (!isValid) return { name, shape: unionOf(declared) }
  }
  return undefined
}

/**
 * An object whose fields are all optional fits anything, once every key is dropped. As in TypeScript, that does not
 * count where another member declares one of those keys: `{ b: 1 }` is no `{ a?: int }` beside `{ b: int; c: int }`.
 * The same holds at any depth. `members` are all the alternatives at this place, which may include `member`.
 */
function fitsOnlyByDroppingAll(member: Shape | undefined, members: Shape[], value: unknown): boolean {
  const dropsNothing = changeCost(member, value) < 1
  if (!member || dropsNothing) return false
  const own = flatMembers(member)
  const others = members
    .flatMap(flatMembers)
    .filter((each) => !own.includes(each) && isCandidate(each, value))
  if (others.length === 0) return false
  const chosen = member.kind === 'union' ? chooseMember(member, value) : member
  if (!chosen) return false

  const parts = partsOf(chosen, value)
  const partsOfOthers = others.map((other) => new Map(partsOf(other, value)))
  const declaredByOthers = (key: string | number): Shape[] =>
    partsOfOthers.flatMap((each) => each.get(key) ?? [])
  const dropsEveryKey = parts.every(([, part]) => !part)
  if (dropsEveryKey) return parts.some(([key]) => declaredByOthers(key).length > 0)
  return parts.some(([key, part]) =>
    fitsOnlyByDroppingAll(part, declaredByOthers(key), (value as Container)[key]),
  )
}

const droppedKeyCost = 1
/** A null that the action gets for a missing key matters far less than a key that it does not get. */
const addedNullCost = 2 ** -20

const costsByUnion = new WeakMap<UnionShape, WeakMap<object, number>>()

/**
 * How much a valid value changes when it is read as a shape: about the number of keys that are
 * dropped, at any depth.
 */
function changeCost(shape: Shape | undefined, value: unknown): number {
  if (!shape || shape.library) return 0
  if (typeof value !== 'object' || value === null) return 0
  if (shape.kind === 'union') return changeCostOfUnion(shape, value)
  return partsOf(shape, value).reduce(
    (sum, [key, part]) => {
      if (!part) return sum + droppedKeyCost
      return sum + changeCost(part, (value as Container)[key])
    },
    addedNullCost * countAddedNulls(shape, value),
  )
}

function changeCostOfUnion(union: UnionShape, value: object): number {
  const costs = cacheOf(costsByUnion, union)
  if (!costs.has(value)) costs.set(value, changeCost(chooseMember(union, value), value))
  return costs.get(value)!
}

function countAddedNulls(shape: Shape, value: object): number {
  if (shape.kind !== 'object') return 0
  return shape.fields.filter(({ name, absent }) => absent === 'null' && !Object.hasOwn(value, name)).length
}
