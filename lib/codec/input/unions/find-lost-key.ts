import { Memo } from '../../../graph/memo.js'
import { onceForEach } from '../../../graph/once-for-each.js'
import { type Container, partsOf, shapeOfPart, shapesOfPart } from '../../../schema/shape/follow-value.js'
import { fieldOfKey } from '../../../schema/shape/key-shapes.js'
import type { Shape } from '../../../schema/shape/shape.js'
import { mayTake } from '../../../schema/shape/union-tags.js'
import { flatMembers } from '../../../schema/shape/union.js'
import type { IssuePath } from '../issues.js'
import { hasType } from '../own-issues.js'
import { measureFit } from './measure-fit.js'
import { fittingMember } from './read-union.js'

/** A key that a member of a union would drop, although it was meant for another member. */
export interface LostKey {
  /** From the union's value to the key. */
  path: IssuePath
  /** The types that other members declare for it, none of which it fits. Empty if it fits one of them. */
  expected: Shape[]
}

/** By shape and value, and then by the list of rivals. */
const results = new Memo<Map<string, LostKey | undefined>>()

/**
 * A value that fits `shape` may do so only by losing what the client meant. As the compiler does for a literal,
 * this refuses two such cases, at any depth. `rivals` are the types that the union's members have at this place.
 *
 * - A dropped key is invalid for each member that declares it. `{ id: 1, email: 5 }` must not pass for
 *   `{ id } | { id, email: string }` by losing its bad `email`.
 * - Every key is dropped, and another member declares one. `{ b: 1 }` is no `{ a?: int }` beside `{ b: int; c: int }`.
 */
export function findLostKey(shape: Shape, rivals: Shape[], value: unknown): LostKey | undefined {
  if (rivals.length === 0 || measureFit(shape, value).droppedCount === 0) return undefined
  const own = new Set(flatMembers(shape))
  const all = new Set([...own, ...rivals.flatMap(flatMembers)])
  const members = [...all].filter((member) => !member.library && hasType(member, value))
  // The members of `shape` were compared with each other when one of them was chosen.
  if (members.every((member) => own.has(member))) return undefined
  if (members.some(({ kind }) => kind === 'unknown')) return undefined

  const byRivals = results.recall(shape, value, () => new Map())
  const rivalsKey = members.map(numberOf).join()
  if (!byRivals.has(rivalsKey)) {
    const chosen = shape.kind === 'union' ? fittingMember(shape, value)! : shape
    byRivals.set(rivalsKey, findInParts(chosen, members, value as Container))
  }
  return byRivals.get(rivalsKey)
}

let shapeCount = 0
const numberOf = onceForEach((_shape: Shape) => shapeCount++)

function findInParts(chosen: Shape, members: Shape[], value: Container): LostKey | undefined {
  const parts = partsOf(chosen, value)
  const remaining = chosen.kind === 'object' ? withoutContradicted(members, value) : members
  for (const [key, part] of parts) {
    const declared = shapesOfPart(remaining, key)
    if (part) {
      const inner = findLostKey(part, declared, value[key])
      if (inner) return { ...inner, path: [key, ...inner.path] }
      continue
    }
    const expected = declared.length > 0 ? declared : shapesOfPart(members, key)
    const isValid = expected.some((each) => fitsAmong(each, expected, value[key]))
    if (expected.length > 0 && !isValid) return { path: [key], expected }
  }
  if (parts.some(([, part]) => part)) return undefined
  const meant = parts.find(([key]) => shapesOfPart(members, key).length > 0)
  return meant && { path: [meant[0]], expected: [] }
}

function fitsAmong(shape: Shape, rivals: Shape[], value: unknown): boolean {
  return measureFit(shape, value).fits && !findLostKey(shape, rivals, value)
}

/**
 * The compiler's own narrowing: where some member has a field such as `kind: 'a'`, `done: boolean` or `owner: null`,
 * the members whose type for that key does not take the value are out. Those that lack the key stay.
 */
function withoutContradicted(members: Shape[], value: Container): Shape[] {
  let remaining = members
  for (const key of Object.keys(value)) {
    if (!members.some((member) => hasUnitField(member, key))) continue
    const contradicted = new Set<Shape>()
    let isTaken = false
    for (const member of remaining) {
      const part = shapeOfPart(member, key)
      if (!part) continue
      if (mayTake(part, value[key])) isTaken = true
      else contradicted.add(member)
    }
    if (isTaken) remaining = remaining.filter((member) => !contradicted.has(member))
  }
  return remaining
}

function hasUnitField(member: Shape, key: string): boolean {
  const field = member.kind === 'object' ? fieldOfKey(member, key) : undefined
  return field !== undefined && hasOnlyUnitValues(field.shape)
}

const unitKinds = new Set(['enum', 'boolean', 'null'])

const hasOnlyUnitValues = onceForEach((shape: Shape) =>
  flatMembers(shape).every(({ kind }) => unitKinds.has(kind)),
)
