import type { ObjectShape, Shape } from './shape.js'

const compiledPatterns = new WeakMap<ObjectShape, RegExp>()

/**
 * The shape of a key that is none of an object's named fields, such as any key of `Record<string, int>`.
 * It is undefined if the object takes no such key.
 */
export function restShapeOfKey(object: ObjectShape, key: string): Shape | undefined {
  const { rest, keyPattern } = object
  if (!rest) return undefined
  if (!keyPattern) return rest
  if (!compiledPatterns.has(object)) compiledPatterns.set(object, new RegExp(keyPattern, 'u'))
  return compiledPatterns.get(object)!.test(key) ? rest : undefined
}

/** The shape that an object declares for a key, as a named field or through its index signature. */
export function shapeOfKey(object: ObjectShape, key: string): Shape | undefined {
  const field = object.fields.find(({ name }) => name === key)
  return field ? field.shape : restShapeOfKey(object, key)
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
