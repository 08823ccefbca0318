import { shapeOfKey } from './key-shapes.js'
import type { Field, Literal, ObjectShape, Shape } from './shape.js'
import { discriminatorOf, flatMembers, jsonTypeOf, jsonTypes } from './union.js'

/** An object or an array, whose parts are read by key or by index. */
export type Container = Record<string | number, unknown>

/**
 * The member of a union that describes a value, which need not be valid. The value's JSON type chooses, and then a
 * discriminator. Where several objects or several arrays remain, the result is one shape that merges them.
 */
export function memberFor(shape: Shape, value: unknown): Shape | undefined {
  const type = jsonTypeOf(value)
  const candidates = flatMembers(shape).filter((member) => jsonTypes(member).includes(type))
  if (candidates.length < 2) return candidates[0]

  const discriminator = discriminatorOf(candidates)
  if (discriminator) {
    const tag = (value as Container)[discriminator.name] as Literal
    return discriminator.members.get(tag)
  }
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
  switch (shape.kind) {
    case 'array':
      return (value as unknown[]).map((_, index) => [index, shape.items])
    case 'tuple':
      return (value as unknown[]).map((_, index) => [index, shape.items[index] ?? shape.rest])
    case 'object':
      return Object.keys(value as Container).map((key) => [key, shapeOfKey(shape, key)])
    default:
      return []
  }
}
