import { claimOn, claimsOn, restFor, rivalObjects } from '../../schema/shape/claims.js'
import { partsOf } from '../../schema/shape/follow-value.js'
import type { Literal, Shape, UnionShape } from '../../schema/shape/shape.js'
import { discriminatorOf, jsonTypeOf, leaves, unionOf } from '../../schema/shape/union.js'
import { validityTest } from './check.js'
import { hasType } from './leaf-problems.js'

type Data = Record<string, unknown>

/** How many of a value's keys a member would keep. Where that is equal, fields count for more than a record's keys. */
export function knownKeys(shape: Shape, value: unknown): number {
  if (shape.kind !== 'object') return 0
  const named = shape.fields.filter(({ name }) => Object.hasOwn(value as Data, name)).length
  if (!shape.rest) return named
  const isOther = (key: string): boolean =>
    !shape.fields.some(({ name }) => name === key) && restFor(shape, key) !== undefined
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
  const objects = rivalObjects(leaves(union))
  for (const name of Object.keys(value as Data)) {
    const shapes = chosen?.kind === 'object' && claimOn(chosen, name) ? [] : claimsOn(objects, name)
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
    if (best && (kept(member) < kept(best) || droppedKeys(best, value) === 0)) break
    if (validityTest(member)(value) && (!best || droppedKeys(member, value) < droppedKeys(best, value)))
      best = member
  }
  return best
}

const dropCounts = new WeakMap<UnionShape, WeakMap<object, number>>()

/** How many keys of a valid value the action would not get. */
function droppedKeys(shape: Shape | undefined, value: unknown): number {
  if (!shape || shape.external || typeof value !== 'object' || value === null) return 0
  if (shape.kind !== 'union')
    return partsOf(shape, value).reduce(
      (sum, [key, part]) => sum + (part ? droppedKeys(part, (value as Data)[key]) : 1),
      0,
    )
  if (!dropCounts.has(shape)) dropCounts.set(shape, new WeakMap())
  const counts = dropCounts.get(shape)!
  if (!counts.has(value)) counts.set(value, droppedKeys(chooseMember(shape, value), value))
  return counts.get(value)!
}

function choose(union: UnionShape, value: unknown): Shape | undefined {
  const candidates = leaves(union).filter((member) => !member.external && hasType(member, value))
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
