import type { Container } from '../../schema/shape/follow-value.js'
import { restShapeOfKey } from '../../schema/shape/key-shapes.js'
import type { ObjectShape, Shape } from '../../schema/shape/shape.js'

/**
 * How well a member of a union knows a value's keys: the number of them that it would keep. A member that needs its
 * index signature for some loses half a point, so that `{ id: int }` beats `Record<string, int>` for `{ id: 1 }`.
 */
export function keyScore(shape: Shape, value: unknown): number {
  if (shape.kind !== 'object') return 0
  const fieldCount = shape.fields.filter(({ name }) => Object.hasOwn(value as Container, name)).length
  if (!shape.rest) return fieldCount
  const otherCount = Object.keys(value as Container).filter((key) => isTakenByRest(shape, key)).length
  if (otherCount === 0) return fieldCount
  return fieldCount + otherCount - 0.5
}

function isTakenByRest(object: ObjectShape, key: string): boolean {
  if (object.fields.some(({ name }) => name === key)) return false
  return restShapeOfKey(object, key) !== undefined
}

/** The members with the highest score first. Equal ones stay in the order of their declaration. */
export function sortByKeyScore(members: Shape[], value: unknown): Shape[] {
  const scores = new Map(members.map((member) => [member, keyScore(member, value)]))
  return members.toSorted((a, b) => scores.get(b)! - scores.get(a)!)
}
