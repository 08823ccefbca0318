import { shapeOfKey } from './key-shapes.js'
import type { Literal, Shape } from './shape.js'
import { discriminatorOf, jsonTypeOf, jsonTypes, flatMembers } from './union.js'

type Data = Record<string, unknown>

/** The member that describes a value which may be invalid. Objects with no tag count as one, with all their fields. */
export function memberFor(shape: Shape, value: unknown): Shape | undefined {
  const type = jsonTypeOf(value)
  const candidates = flatMembers(shape).filter((member) => jsonTypes(member).includes(type))
  if (candidates.length < 2) return candidates[0]
  const tag = discriminatorOf(candidates)
  if (tag) return tag.members.get((value as Data)[tag.name] as Literal)
  const objects = candidates.filter((member) => member.kind === 'object')
  const lists = candidates.filter((member) => member.kind === 'array')
  const anyOf = (members: Shape[]): Shape => ({ kind: 'union', members })
  if (lists.length === candidates.length)
    return { kind: 'array', items: anyOf(lists.map(({ items }) => items)) }
  if (objects.length < candidates.length) return undefined
  const fields = objects.flatMap((object) => object.fields)
  const rests = objects.flatMap(({ rest }) => rest ?? [])
  return {
    kind: 'object',
    fields: fields.map((field) => ({
      ...field,
      shape: anyOf([...fields.flatMap((each) => (each.name === field.name ? each.shape : [])), ...rests]),
    })),
    rest: rests.length > 0 ? anyOf(rests) : undefined,
    closed: objects.every(({ closed }) => closed),
  }
}

/** Each key of a value that is of the shape's kind, with the shape that is declared for it. */
export function partsOf(shape: Shape, value: unknown): [key: string | number, part: Shape | undefined][] {
  if (shape.kind === 'array') return (value as unknown[]).map((_, index) => [index, shape.items])
  if (shape.kind === 'tuple')
    return (value as unknown[]).map((_, index) => [index, shape.items[index] ?? shape.rest])
  if (shape.kind !== 'object') return []
  return Object.keys(value as Data).map((key) => [key, shapeOfKey(shape, key)])
}
