import type { ObjectShape, Shape } from './shape.js'

const patterns = new WeakMap<ObjectShape, RegExp>()

/** The shape that an object gives a key which is none of its fields, if it keeps such a key. */
export function restShapeOfKey(object: ObjectShape, key: string): Shape | undefined {
  if (!object.rest || !object.keyPattern) return object.rest
  if (!patterns.has(object)) patterns.set(object, new RegExp(object.keyPattern, 'u'))
  return patterns.get(object)!.test(key) ? object.rest : undefined
}

export function shapeOfKey(object: ObjectShape, key: string): Shape | undefined {
  return object.fields.find(({ name }) => name === key)?.shape ?? restShapeOfKey(object, key)
}

/** The shapes that the objects of a union give a key. */
export function shapesOfKey(objects: ObjectShape[], key: string): Shape[] {
  return [...new Set(objects.flatMap((object) => shapeOfKey(object, key) ?? []))]
}

/** The objects among a union's members that may drop each other's keys. Beside `unknown`, nothing is invalid. */
export function competingObjects(members: Shape[]): ObjectShape[] {
  const own = members.filter(({ library }) => !library)
  return own.some(({ kind }) => kind === 'unknown') ? [] : own.filter((member) => member.kind === 'object')
}
