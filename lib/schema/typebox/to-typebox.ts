import { OptionalKind, type TSchema, Type } from '@sinclair/typebox'
import type { EnumShape, Field, ObjectShape, Shape, TupleShape } from '../shape/shape.js'
import { discriminatorOf, jsonTypes, flatMembers } from '../shape/union.js'
import { contestedKeys } from './contested-keys.js'
import { type Keywords, mergeKeywords } from './rule-keywords.js'

/**
 * What differs between the schemas that a shape is written as: a route's `schema`, the
 * document's, and that of `app.schemaOf`.
 */
export interface TypeBoxOptions {
  /** A reference to a named shape, or nothing to write it in place. */
  reference(shape: Shape): TSchema | undefined
  /** The keywords that go beside a shape's structure. */
  keywords(shape: Shape): Keywords[]
  /** Another form for a shape than the usual one. */
  structure?(shape: Shape): TSchema | undefined
  /** Leaves out descriptions, examples and defaults. */
  terse?: boolean
  /** Leaves out what only a request must obey. */
  isResponse?: boolean
}

export const bigintPattern = '^-?[0-9]{1,100}$'

export function toTypeBox(shape: Shape, options: TypeBoxOptions): TSchema {
  return (shape.identity && options.reference(shape)) ?? definitionOf(shape, options)
}

/** The schema of a shape itself, even if it is named. */
export function definitionOf(shape: Shape, options: TypeBoxOptions): TSchema {
  const structure = options.structure?.(shape) ?? structureOf(shape, options)
  const keywords = options.keywords(shape)
  if (keywords.length > 0) Object.assign(structure, mergeKeywords([structure, ...keywords]))
  // A reader looks for the type first.
  return options.terse
    ? structure
    : { ...(structure.type && { type: structure.type }), ...structure, ...shape.notes }
}

export function fieldSchema({ shape, notes, absent }: Field, options: TypeBoxOptions): TSchema {
  const schema = toTypeBox(shape, options)
  if (options.terse) return schema
  const described: TSchema = { ...schema, ...notes }
  if (typeof absent === 'object' && 'value' in absent) described.default = absent.value
  // The initial value of a secret is a secret too.
  if (described.writeOnly) delete described.default
  return described
}

function structureOf(shape: Shape, options: TypeBoxOptions): TSchema {
  switch (shape.kind) {
    case 'string':
      return Type.String()
    case 'number':
      return Type.Number()
    case 'integer':
      return Type.Integer()
    case 'boolean':
      return Type.Boolean()
    case 'null':
      return Type.Null()
    case 'unknown':
      return Type.Unknown()
    case 'never':
      return Type.Never()
    case 'date':
      return Type.String({ format: shape.day ? 'date' : 'date-time' })
    case 'bigint':
      return Type.String({ pattern: bigintPattern })
    case 'bytes':
      return Type.String({ format: 'byte', contentEncoding: 'base64' })
    case 'file':
      return Type.String({ format: 'binary' })
    case 'enum':
      return enumSchema(shape)
    case 'array':
      return Type.Array(toTypeBox(shape.items, options))
    case 'tuple':
      return tupleSchema(shape, options)
    case 'object':
      return objectSchema(shape, options)
    case 'union': {
      const contested = !options.isResponse && contestedKeys(shape, (part) => toTypeBox(part, options))
      // An inner union would check the contested keys against its own members alone, so it is flattened.
      const members = contested ? flatMembers(shape) : shape.members
      return {
        ...unionSchema(members.map((member) => toTypeBox(member, options))),
        ...requiredTag(shape),
        ...contested,
      }
    }
    case 'toJSON':
      return { ...toTypeBox(shape.result, options) }
  }
}

function enumSchema(shape: EnumShape): TSchema {
  const types = jsonTypes(shape).map((type) => (shape.values.every(Number.isInteger) ? 'integer' : type))
  return Type.Unsafe({ type: types.length === 1 ? types[0] : types, enum: shape.values })
}

function tupleSchema({ items, required, rest }: TupleShape, options: TypeBoxOptions): TSchema {
  return Type.Unsafe({
    type: 'array',
    ...(items.length > 0 && { prefixItems: items.map((item) => toTypeBox(item, options)) }),
    minItems: required,
    ...(rest ? { items: toTypeBox(rest, options) } : { maxItems: items.length }),
  })
}

function objectSchema({ fields, rest, keyPattern, closed }: ObjectShape, options: TypeBoxOptions): TSchema {
  const properties = fields.map((field) => {
    const schema = fieldSchema(field, options)
    return [field.name, field.absent === 'required' ? schema : { ...schema, [OptionalKind]: 'Optional' }]
  })
  const others = rest && toTypeBox(rest, options)
  return Type.Object(Object.fromEntries(properties), {
    ...(others && keyPattern && { patternProperties: { [keyPattern]: others } }),
    ...(others && !keyPattern ? { additionalProperties: others } : closed && { additionalProperties: false }),
  })
}

/** A tag with a default is optional in each member, but their union cannot do without it. */
export function requiredTag(union: Shape): { required?: string[] } {
  const tag = discriminatorOf(flatMembers(union).filter(({ kind }) => kind === 'object'))
  const isOptional = (member: ObjectShape): boolean =>
    member.fields.some(({ name, absent }) => name === tag!.name && absent !== 'required')
  return tag && [...tag.members.values()].some(isOptional) ? { required: [tag.name] } : {}
}

const keywordsForAnyType = ['$ref', '$id', 'allOf', 'anyOf', 'oneOf', 'not', 'if', 'const']

/** `{ type: ['string', 'null'] }` says what `anyOf` would, where every keyword keeps to its own type. */
function unionSchema(members: TSchema[]): TSchema {
  const [only, ...others] = members.filter(({ type }) => type !== 'null')
  const isBare = (member: TSchema): boolean =>
    typeof member.type === 'string' && Object.keys(member).length === 1
  if (members.every(isBare)) return Type.Unsafe({ type: [...new Set(members.map(({ type }) => type))] })
  if (!only?.type || others.length > 0 || keywordsForAnyType.some((keyword) => keyword in only))
    return Type.Union(members)
  const type = [...new Set([only.type, 'null'].flat())]
  return Type.Unsafe({
    ...Object.fromEntries(Object.entries(only)),
    type,
    ...(only.enum && { enum: [...new Set([...only.enum, null])] }),
  })
}

/** The keywords that a client may rely on. No keyword bounds a bigint, since it travels as text. */
export function publishedKeywords(shape: Shape): Keywords[] {
  if (shape.kind === 'bigint') return []
  return [...(shape.rules ?? []), ...(shape.published ?? [])].map(({ keywords }) => keywords)
}
