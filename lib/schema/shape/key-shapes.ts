import { onceForEach } from '../../graph/once-for-each.js'
import type { Field, ObjectShape, Shape } from './shape.js'

const keysOf = onceForEach(({ fields, withheld = [], keyPattern }: ObjectShape) => ({
  fields: new Map(fields.map((field) => [field.name, field])),
  withheld: new Set(withheld.map(({ name }) => name)),
  pattern: keyPattern ? new RegExp(keyPattern, 'u') : undefined,
}))

/** The object must be fully built. */
export function fieldOfKey(object: ObjectShape, key: string): Field | undefined {
  return keysOf(object).fields.get(key)
}

/**
 * The shape of a key that is none of an object's named fields, such as any key of `Record<string, int>`.
 * It is undefined if the object takes no such key. A withheld field, such as a read-only `id`, is never taken.
 */
export function restShapeOfKey(object: ObjectShape, key: string): Shape | undefined {
  if (!object.rest) return undefined
  const { withheld, pattern } = keysOf(object)
  if (withheld.has(key)) return undefined
  return !pattern || pattern.test(key) ? object.rest : undefined
}

/** The shape that an object declares for a key, as a named field or through its index signature. */
export function shapeOfKey(object: ObjectShape, key: string): Shape | undefined {
  return fieldOfKey(object, key)?.shape ?? restShapeOfKey(object, key)
}

/**
 * The shapes that any of several objects declares for a key: `string` and `int` for `id` in
 * `{ id: string } | { id: int }`.
 */
export function shapesOfKey(objects: ObjectShape[], key: string): Shape[] {
  const shapes = objects.flatMap((object) => shapeOfKey(object, key) ?? [])
  return [...new Set(shapes)]
}

/**
 * The object members of a union that could drop each other's keys: `{ a?: int }` would take `{ b: 'x' }` by dropping
 * `b`, although `{ b: int }` declares it. Members that a schema library validates are left out. A union with
 * `unknown` has none, since it takes every value.
 */
export function competingObjects(members: Shape[]): ObjectShape[] {
  const ownMembers = members.filter(({ library }) => !library)
  if (ownMembers.some(({ kind }) => kind === 'unknown')) return []
  return ownMembers.filter((member) => member.kind === 'object')
}
