import { Blob } from 'node:buffer'
import type { Literal, ObjectShape, Shape } from './shape.js'

export type JsonType = 'string' | 'number' | 'boolean' | 'null' | 'array' | 'object' | 'file'

/** The members of a union and of the unions in it. Any other shape is its own only member. */
export function flatMembers(shape: Shape): Shape[] {
  if (shape.kind === 'never') return []
  return shape.kind === 'union' ? [...new Set(shape.members.flatMap(flatMembers))] : [shape]
}

export function unionOf(members: Shape[]): Shape {
  const distinct = [...new Set(members)].filter(({ kind }) => kind !== 'never')
  if (distinct.length === 0) return { kind: 'never' }
  return distinct.length === 1 ? distinct[0]! : { kind: 'union', members: distinct }
}

/** The shape with each member changed. A union holds nothing of its own, since `leaves` looks through it. */
export function mapMembers(shape: Shape, change: (leaf: Shape) => Shape): Shape {
  if (shape.kind !== 'union') return change(shape)
  return { ...shape, members: shape.members.map((member) => mapMembers(member, change)) }
}

export function isNullable(shape: Shape): boolean {
  return flatMembers(shape).some(({ kind }) => kind === 'null')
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

/** A scalar or an array of scalars: what text in a URL can express. */
export function fitsInUrl(shape: Shape): boolean {
  return flatMembers(shape).every((leaf) => isScalar(leaf) || (leaf.kind === 'array' && isScalar(leaf.items)))
}

export function isUpload(shape: Shape): boolean {
  return flatMembers(shape).some(
    (leaf) => leaf.kind === 'file' || (leaf.kind === 'array' && leaf.items.kind === 'file'),
  )
}

export function jsonTypeOf(value: unknown): JsonType {
  if (typeof value !== 'object') return typeof value as JsonType
  if (value === null) return 'null'
  return Array.isArray(value) ? 'array' : value instanceof Blob ? 'file' : 'object'
}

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
  return members.every((leaf) => leaf.kind === 'enum') ? members.flatMap(({ values }) => values) : undefined
}

export interface Discriminator {
  name: string
  members: Map<Literal, ObjectShape>
}

/** The field whose literal value tells several objects apart. A union needs it even if each member has a default. */
export function discriminatorOf(members: Shape[]): Discriminator | undefined {
  if (members.length < 2 || !members.every((member) => member.kind === 'object')) return undefined
  for (const { name } of members[0]!.fields) {
    const tagged = members.map((member) => {
      const field = member.fields.find((each) => each.name === name && each.absent !== 'omit')
      if (!field || flatMembers(field.shape).some((leaf) => leaf.library ?? leaf.encode)) return undefined
      return literalsOf(field.shape)?.map((value) => [value, member] as const)
    })
    if (!tagged.every((pairs) => pairs !== undefined)) continue
    const byValue = new Map(tagged.flat())
    if (byValue.size === tagged.flat().length) return { name, members: byValue }
  }
  return undefined
}
