import { shapeOfKey, shapesOfKey, restShapeOfKey, competingObjects } from '../../schema/shape/key-shapes.js'
import { partsOf } from '../../schema/shape/follow-value.js'
import type { Literal, Shape, UnionShape } from '../../schema/shape/shape.js'
import { discriminatorOf, jsonTypeOf, flatMembers, unionOf } from '../../schema/shape/union.js'
import { validityTest } from './check.js'
import { hasType } from './own-issues.js'

type Data = Record<string, unknown>

/** How many of a value's keys a member would keep. Where that is equal, fields count for more than a record's keys. */
export function knownKeys(shape: Shape, value: unknown): number {
  if (shape.kind !== 'object') return 0
  const named = shape.fields.filter(({ name }) => Object.hasOwn(value as Data, name)).length
  if (!shape.rest) return named
  const isOther = (key: string): boolean =>
    !shape.fields.some(({ name }) => name === key) && restShapeOfKey(shape, key) !== undefined
  const others = Object.keys(value as Data).filter(isOther).length
  return others > 0 ? named + others - 0.5 : named
}

export function byKnownKeys(members: Shape[], value: unknown): Shape[] {
  const counts = new Map(members.map((member) => [member, knownKeys(member, value)]))
  return members.toSorted((a, b) => counts.get(b)! - counts.get(a)!)
}

/** A field that a member would drop, although it suits none of the members that declare it. */
export function strayField(
  union: UnionShape,
  value: unknown,
  chosen?: Shape,
): { name: string; shape: Shape } | undefined {
  if (jsonTypeOf(value) !== 'object') return undefined
  const objects = competingObjects(flatMembers(union))
  for (const name of Object.keys(value as Data)) {
    const shapes = chosen?.kind === 'object' && shapeOfKey(chosen, name) ? [] : shapesOfKey(objects, name)
    if (shapes.length > 0 && !shapes.some((shape) => validityTest(shape)((value as Data)[name])))
      return { name, shape: unionOf(shapes) }
  }
  return undefined
}

/** Of the members that fit, the one that keeps most keys: at the top, and then at any depth. */
function fullest(members: Shape[], value: unknown): Shape | undefined {
  const kept = (member: Shape): number => Math.ceil(knownKeys(member, value))
  let best: Shape | undefined
  for (const member of byKnownKeys(members, value)) {
    if (best && (kept(member) < kept(best) || changes(best, value) === 0)) break
    if (!validityTest(member)(value) || emptiesRival(member, members, value)) continue
    if (!best || changes(member, value) < changes(best, value)) best = member
  }
  return best
}

/**
 * An object whose fields are all optional fits anything, once every key is dropped. As for the compiler, that is no
 * fit where another member declares one of those keys.
 */
function emptiesRival(member: Shape | undefined, members: Shape[], value: unknown): boolean {
  if (changes(member, value) < 1) return false
  const own = flatMembers(member!)
  const rivals = members
    .flatMap(flatMembers)
    .filter((each) => !own.includes(each) && !each.library && hasType(each, value))
  const chosen = member!.kind === 'union' ? chooseMember(member as UnionShape, value) : member
  if (rivals.length === 0 || !chosen) return false
  const parts = partsOf(chosen, value)
  const rivalParts = rivals.map((rival) => new Map(partsOf(rival, value)))
  const claims = (key: string | number): Shape[] => rivalParts.flatMap((each) => each.get(key) ?? [])
  if (parts.every(([, part]) => !part)) return parts.some(([key]) => claims(key).length > 0)
  return parts.some(([key, part]) => emptiesRival(part, claims(key), (value as Data)[key]))
}

const dropCounts = new WeakMap<UnionShape, WeakMap<object, number>>()

/** A null that the action gets for an absent key weighs far less than a key that it does not get. */
const addedNull = 2 ** -20

/** How far what the action gets is from a valid value: about the number of keys that are dropped. */
function changes(shape: Shape | undefined, value: unknown): number {
  if (!shape || shape.library || typeof value !== 'object' || value === null) return 0
  if (shape.kind !== 'union')
    return partsOf(shape, value).reduce(
      (sum, [key, part]) => sum + (part ? changes(part, (value as Data)[key]) : 1),
      shape.kind === 'object'
        ? addedNull *
            shape.fields.filter(({ name, absent }) => absent === 'null' && !Object.hasOwn(value, name)).length
        : 0,
    )
  if (!dropCounts.has(shape)) dropCounts.set(shape, new WeakMap())
  const counts = dropCounts.get(shape)!
  if (!counts.has(value)) counts.set(value, changes(chooseMember(shape, value), value))
  return counts.get(value)!
}

function choose(union: UnionShape, value: unknown): Shape | undefined {
  const candidates = flatMembers(union).filter((member) => !member.library && hasType(member, value))
  const tag = discriminatorOf(candidates)
  const chosen = tag ? tag.members.get((value as Data)[tag.name] as Literal) : fullest(candidates, value)
  if (tag) return chosen && validityTest(chosen)(value) ? chosen : undefined
  return chosen?.kind === 'object' && strayField(union, value, chosen) ? undefined : chosen
}

const choices = new WeakMap<UnionShape, WeakMap<object, Shape | undefined>>()

/** The member that a value fits and that keeps most of its keys. Answers are kept, so nested unions stay linear. */
export function chooseMember(union: UnionShape, value: unknown): Shape | undefined {
  if (typeof value !== 'object' || value === null) return choose(union, value)
  let known = choices.get(union)
  if (!known) choices.set(union, (known = new WeakMap()))
  if (!known.has(value)) known.set(value, choose(union, value))
  return known.get(value)
}
