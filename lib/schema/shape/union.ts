import { Blob } from 'node:buffer'
import type { Literal, ObjectShape, Shape } from './shape.js'

export type JsonType = 'string' | 'number' | 'boolean' | 'null' | 'array' | 'object' | 'file'

/** The members of a union and of the unions in it. `never` has none, and any other shape is its own only member. */
export function flatMembers(shape: Shape): Shape[] {
  if (shape.kind === 'never') return []
  if (shape.kind !== 'union') return [shape]
  const isFlat = shape.members.every(({ kind }) => kind !== 'union' && kind !== 'never')
  return [...new Set(isFlat ? shape.members : shape.members.flatMap(flatMembers))]
}

/** The union of some shapes, without repeats and without `never`. A single shape is returned as it is. */
export function unionOf(members: Shape[]): Shape {
  const distinct = [...new Set(members)].filter(({ kind }) => kind !== 'never')
  if (distinct.length === 0) return { kind: 'never' }
  if (distinct.length === 1) return distinct[0]!
  return { kind: 'union', members: distinct }
}

/**
 * A copy of a union with each member changed, or the changed shape if it is no union. Use it to set a property such
 * as `decode`, which would be lost on the union itself: the codecs only look at its `flatMembers`.
 */
export function mapMembers(shape: Shape, change: (member: Shape) => Shape): Shape {
  if (shape.kind !== 'union') return change(shape)
  return { ...shape, members: shape.members.map((member) => mapMembers(member, change)) }
}

export function isNullable(shape: Shape): boolean {
  return shape.kind === 'union' ? shape.members.some(isNullable) : shape.kind === 'null'
}

export function withoutNull(shape: Shape): Shape {
  if (shape.kind !== 'union' || !isNullable(shape)) return shape
  return unionOf(shape.members.filter(({ kind }) => kind !== 'null').map(withoutNull))
}

const scalarKinds = new Set([
  'string',
  'number',
  'integer',
  'boolean',
  'null',
  'date',
  'bigint',
  'bytes',
  'enum',
])

export function isScalar(shape: Shape): boolean {
  return flatMembers(shape).every(({ kind }) => scalarKinds.has(kind))
}

/** Whether text in a URL can express each member: it is a scalar, or an array of scalars. */
export function fitsInUrl(shape: Shape): boolean {
  return flatMembers(shape).every((member) => isScalar(itemsOrItself(member)))
}

/** Whether some member is a `File`, or an array of them. */
export function isUpload(shape: Shape): boolean {
  return flatMembers(shape).some((member) => itemsOrItself(member).kind === 'file')
}

function itemsOrItself(shape: Shape): Shape {
  return shape.kind === 'array' ? shape.items : shape
}

export function jsonTypeOf(value: unknown): JsonType {
  if (typeof value !== 'object') return typeof value as JsonType
  if (value === null) return 'null'
  if (Array.isArray(value)) return 'array'
  return value instanceof Blob ? 'file' : 'object'
}

/** The types that a shape's values have in JSON. A `Date` is a string there. */
export function jsonTypes(shape: Shape): JsonType[] {
  switch (shape.kind) {
    case 'union':
      return [...new Set(shape.members.flatMap(jsonTypes))]
    case 'enum':
      return [...new Set(shape.values.map(jsonTypeOf))]
    case 'toJSON':
      return jsonTypes(shape.result)
    case 'unknown':
      return ['string', 'number', 'boolean', 'null', 'array', 'object']
    case 'never':
      return []
    case 'integer':
      return ['number']
    case 'tuple':
      return ['array']
    case 'date':
    case 'bigint':
    case 'bytes':
      return ['string']
    default:
      return [shape.kind]
  }
}

/** The literals that a shape consists of, if it is nothing else. */
export function literalsOf(shape: Shape): Literal[] | undefined {
  const members = flatMembers(shape)
  if (!members.every((member) => member.kind === 'enum')) return undefined
  return members.flatMap(({ values }) => values)
}

/** The field that tells the objects of a union apart, such as `kind` in `{ kind: 'cat' } | { kind: 'dog' }`. */
export interface Discriminator {
  name: string
  /** The member for each value of the field. Such a value is called a tag. */
  members: Map<Literal, ObjectShape>
}

/**
 * The first field whose literal values differ between all the members, if they are objects and have one.
 * A field with a default counts too, and a request must then send it, since no member is known without it.
 */
export function discriminatorOf(members: Shape[]): Discriminator | undefined {
  if (members.length < 2) return undefined
  if (!members.every((member) => member.kind === 'object')) return undefined
  for (const { name } of members[0]!.fields) {
    const byTag = membersByTag(members, name)
    if (byTag) return { name, members: byTag }
  }
  return undefined
}

/** Undefined if some member has no tags in this field, or if a tag comes twice. */
function membersByTag(members: ObjectShape[], name: string): Discriminator['members'] | undefined {
  const byTag = new Map<Literal, ObjectShape>()
  for (const member of members) {
    const tags = tagsOf(member, name)
    if (!tags) return undefined
    for (const tag of tags) {
      if (byTag.has(tag)) return undefined
      byTag.set(tag, member)
    }
  }
  return byTag
}

function tagsOf(member: ObjectShape, name: string): Literal[] | undefined {
  const field = member.fields.find((each) => each.name === name && each.absent !== 'omit')
  if (!field) return undefined
  // A schema library or a codec may take other values than the listed ones.
  if (flatMembers(field.shape).some(({ library, encode }) => library ?? encode)) return undefined
  return literalsOf(field.shape)
}
