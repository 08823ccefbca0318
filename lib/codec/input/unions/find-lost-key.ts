import { Memo } from '../../../graph/memo.js'
import { onceForEach } from '../../../graph/once-for-each.js'
import { type Container, partsOf, shapeOfPart, shapesOfPart } from '../../../schema/shape/follow-value.js'
import { fieldOfKey } from '../../../schema/shape/key-shapes.js'
import type { Shape } from '../../../schema/shape/shape.js'
import { mayTake, narrowByTags, tagLiteralsOf, tagsOf } from '../../../schema/shape/union-tags.js'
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

/**
 * A value that fits the member `chosen` may do so only by losing what the client meant. As the compiler does for a
 * literal, this refuses three such cases, at any depth. `members` are all that could stand here, `chosen` among them.
 *
 * - A dropped key is invalid for each member that declares it. `{ id: 1, email: 5 }` must not pass for
 *   `{ id } | { id, email: string }` by losing its bad `email`.
 * - Every key is dropped, and another member declares one. `{ b: 1 }` is no `{ a?: int }` beside `{ b: int; c: int }`.
 * - A part drops another member's tag. `[{ kind: 'a', id }]` is no `{ id }[]` beside `{ kind: 'a'; id; n }[]`.
 */
export function findLostKey(chosen: Shape, members: Shape[], value: Container): LostKey | undefined {
  if (members.some(({ kind }) => kind === 'unknown')) return undefined
  let remaining: Shape[] | undefined
  let keepsSomeKey = false
  let keyOfOthers: string | number | undefined

  for (const [key, part] of partsOf(chosen, value)) {
    if (part) keepsSomeKey = true
    const mayBeLost = part ? dropsSomething(part, value[key]) : members.some((each) => shapeOfPart(each, key))
    if (!mayBeLost) continue
    remaining ??= chosen.kind === 'object' ? withoutContradicted(members, value) : members
    const declared = shapesOfPart(remaining, key)
    if (part) {
      const inner = findLostKeyInside(part, declared, value[key], typeof key === 'number')
      if (inner) return { ...inner, path: [key, ...inner.path] }
      continue
    }
    const expected = declared.length > 0 ? declared : shapesOfPart(members, key)
    if (!expected.some((each) => fitsAmong(each, expected, value[key]))) return { path: [key], expected }
    keyOfOthers ??= key
  }
  if (keepsSomeKey || keyOfOthers === undefined) return undefined
  return { path: [keyOfOthers], expected: [] }
}

function dropsSomething(shape: Shape, value: unknown): boolean {
  return typeof value === 'object' && measureFit(shape, value).droppedCount > 0
}

function fitsAmong(shape: Shape, rivals: Shape[], value: unknown): boolean {
  const fit = measureFit(shape, value)
  if (!fit.fits) return false
  return fit.droppedCount === 0 || !findLostKeyInside(shape, rivals, value, false)
}

/** By shape and value, and then by the list of members. */
const results = new Memo<Map<string, LostKey | undefined>>()

let shapeCount = 0
const numberOf = onceForEach((_shape: Shape) => shapeCount++)

/** For a part of the union's value. `rivals` are the types that the union's members have at this place. */
function findLostKeyInside(
  shape: Shape,
  rivals: Shape[],
  value: unknown,
  isItem: boolean,
): LostKey | undefined {
  if (rivals.every((rival) => rival === shape)) return undefined
  const own = new Set(flatMembers(shape))
  const all = new Set([...own, ...rivals.flatMap(flatMembers)])
  const members = [...all].filter((member) => !member.library && hasType(member, value))
  // The members of `shape` were compared with each other when one of them was chosen.
  if (members.every((member) => own.has(member))) return undefined

  const chosen = shape.kind === 'union' ? fittingMember(shape, value)! : shape
  const membersKey = members.map(numberOf).join()
  const list = memberLists.recall(shape, membersKey, () => members)
  const lostTag = findLostTag(chosen, list, value as Container, isItem)
  if (lostTag) return lostTag
  const byMembers = results.recall(shape, value, () => new Map())
  if (!byMembers.has(membersKey)) byMembers.set(membersKey, findLostKey(chosen, members, value as Container))
  return byMembers.get(membersKey)
}

/** One list for all the items of a request, so that its tags are worked out once. */
const memberLists = new Memo<Shape[]>()

/**
 * Inside a field, only a tag with one literal counts. The compiler accepts the others there, and a webhook must not
 * be refused for a new `state: 'open'` in its `issue`, which the `issue` of another event declares.
 */
function findLostTag(chosen: Shape, members: Shape[], part: Container, isItem: boolean): LostKey | undefined {
  const isOnlyLiteral = (name: string): boolean =>
    shapesOfPart(members, name).some(
      (shape) => tagLiteralsOf(shape).length === 1 && mayTake(shape, part[name]),
    )
  const dropped = tagsOf(members).tags.find(({ name, literals }) => {
    if (!literals.has(part[name]) || shapeOfPart(chosen, name)) return false
    return isItem || isOnlyLiteral(name)
  })
  if (!dropped) return undefined
  const hasOwnTag = narrowByTags(members, part, 'keys').some(({ member }) => member === chosen)
  return hasOwnTag ? undefined : { path: [dropped.name], expected: [] }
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
