import { shapeOfKey } from './key-shapes.js'
import type { Field, ObjectShape, Shape } from './shape.js'
import { onceForEach } from '../../graph/once-for-each.js'
import { narrowByTags } from './union-tags.js'
import { type JsonType, flatMembers, jsonTypeOf, jsonTypes } from './union.js'

/** An object or an array, whose parts are read by key or by index. */
export type Container = Record<string | number, unknown>

const membersByType = onceForEach((_shape: Shape) => new Map<JsonType, Shape[]>())

/** The members of a shape that have one JSON type. The shape must be fully built, since the list is kept. */
export function membersOfType(shape: Shape, type: JsonType): Shape[] {
  const known = membersByType(shape)
  if (!known.has(type)) {
    const members = flatMembers(shape).filter((member) => jsonTypes(member).includes(type))
    known.set(type, members)
  }
  return known.get(type)!
}

/**
 * What describes a value that a schema library validates, and whose member only that library can choose.
 * The value's JSON type narrows the members, and then its tags. Where several objects or several arrays remain,
 * the result is one shape that merges them.
 */
export function memberFor(shape: Shape, value: unknown): Shape | undefined {
  const members = membersOfType(shape, jsonTypeOf(value))
  if (members.length < 2) return members[0]
  const candidates = narrowByTags(members, value, 'keys').map(({ member }) => member)
  if (candidates.length < 2) return candidates[0]
  if (candidates.every((member) => member.kind === 'array'))
    return { kind: 'array', items: anyOf(candidates.map(({ items }) => items)) }
  if (candidates.every((member) => member.kind === 'object')) return mergeObjects(candidates)
  return undefined
}

function anyOf(members: Shape[]): Shape {
  return { kind: 'union', members }
}

/** One object with the fields of all: `{ id: string } | { id: int; n: int }` gives `{ id: string | int; n: int }`. */
function mergeObjects(objects: ObjectShape[]): ObjectShape {
  const fields = objects.flatMap((object) => object.fields)
  const rests = objects.flatMap(({ rest }) => rest ?? [])
  return {
    kind: 'object',
    fields: fields.map((field) => ({
      ...field,
      shape: anyOf([...shapesNamed(fields, field.name), ...rests]),
    })),
    rest: rests.length > 0 ? anyOf(rests) : undefined,
    closed: objects.every(({ closed }) => closed),
  }
}

function shapesNamed(fields: Field[], name: string): Shape[] {
  return fields.flatMap((field) => (field.name === name ? field.shape : []))
}

/**
 * Each key or index of a value, with the shape that is declared for it, or undefined for an undeclared one.
 * The value must be an array if the shape is a list, and an object if the shape is one.
 */
export function partsOf(shape: Shape, value: unknown): [key: string | number, part: Shape | undefined][] {
  if (shape.kind === 'object')
    return Object.keys(value as Container).map((key) => [key, shapeOfKey(shape, key)])
  if (shape.kind !== 'array' && shape.kind !== 'tuple') return []
  return (value as unknown[]).map((_, index) => [index, shapeOfPart(shape, index)])
}

/** The shape that an object declares for a key, or a list for an index. */
export function shapeOfPart(shape: Shape, key: string | number): Shape | undefined {
  if (typeof key === 'string') return shape.kind === 'object' ? shapeOfKey(shape, key) : undefined
  if (shape.kind === 'tuple') return shape.items[key] ?? shape.rest
  return shape.kind === 'array' ? shape.items : undefined
}

/** The shapes that any of several objects or lists declares for a key or an index. */
export function shapesOfPart(shapes: Shape[], key: string | number): Shape[] {
  const parts = new Set<Shape>()
  for (const shape of shapes) {
    const part = shapeOfPart(shape, key)
    if (part) parts.add(part)
  }
  return [...parts]
}
