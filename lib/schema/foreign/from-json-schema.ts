import { keywordRule } from '../../rules/built-in.js'
import type { Direction, Field, Notes, ObjectShape, Shape } from '../shape/shape.js'
import { unionOf } from '../shape/union.js'
import { knownShapeOf } from '../typebox/dto-schema.js'
import type { JsonSchema } from './json-schema.js'
import { withKeywords } from './with-keywords.js'

interface Settings {
  direction: Direction
  rejectsUnknownFields: boolean
}

const simpleTypes: Record<string, Shape['kind']> = {
  string: 'string',
  number: 'number',
  integer: 'integer',
  boolean: 'boolean',
  null: 'null',
  Date: 'date',
  bigint: 'bigint',
  Uint8Array: 'bytes',
  undefined: 'never',
}

export function propertyOf(schema: object, name: string): object {
  return (schema as JsonSchema).properties![name]!
}

/** The shape of a TypeBox or JSON schema, so that it is validated, explained and filtered like any type. */
export function fromJsonSchema(root: object, settings: Settings, refuse: (reason: string) => Error): Shape {
  const schemasById = new Map<string, JsonSchema>()
  const shapes = new Map<JsonSchema, Shape>()

  function convert(schema: JsonSchema | boolean): Shape {
    if (typeof schema === 'boolean') return { kind: schema ? 'unknown' : 'never' }
    const known = knownShapeOf(schema) ?? shapes.get(schema)
    if (known) return known
    for (const each of [schema, ...Object.values(schema.$defs ?? {})])
      if (each.$id) schemasById.set(each.$id, each)
    if (schema.$ref) return follow(schema.$ref)
    const shape: Shape = { kind: 'never' }
    shapes.set(schema, shape)
    const built = structure(schema)
    return Object.assign(
      shape,
      built,
      { notes: { ...built.notes, ...notesOf(schema) } },
      shape.identity && { identity: shape.identity },
    )
  }

  function follow(ref: string): Shape {
    const target = schemasById.get(ref.replace(/#$/, ''))
    if (!target)
      throw refuse(`its schema refers to "${ref}", which it does not contain. Embed that schema instead.`)
    const shape = convert(target)
    const name = /^T\d+$/.test(ref) ? 'Recursive' : ref
    shape.identity ??= { key: `schema ${ref}`, name, file: '', direction: settings.direction }
    return shape
  }

  function structure(schema: JsonSchema): Shape {
    const { anyOf = schema.oneOf, allOf, type, nullable } = schema
    if (anyOf) return joinLiterals(anyOf.map(convert))
    if (allOf) return intersect(allOf.map(convert), schema, refuse)
    const values = schema.const === undefined ? schema.enum : [schema.const]
    if (values)
      return joinLiterals(
        values.map((value) => (value === null ? { kind: 'null' } : { kind: 'enum', values: [value] })),
      )
    const types = [type ?? (schema.properties ? 'object' : 'unknown'), ...(nullable ? ['null'] : [])].flat()
    return unionOf(types.map((each) => withKeywords(ofType(each, schema), schema)))
  }

  function ofType(type: string, schema: JsonSchema): Shape {
    if (type === 'object') return objectOf(schema)
    if (type === 'unknown') return { kind: 'unknown' }
    if (type === 'RegExp')
      return { kind: 'string', rules: [keywordRule('pattern', `/${schema.source}/${schema.flags}`)!] }
    if (Object.hasOwn(simpleTypes, type)) return { kind: simpleTypes[type] } as Shape
    if (type !== 'array') throw refuse(`its schema has the type "${type}", which has no JSON form.`)
    const items = schema.prefixItems ?? schema.items
    if (!Array.isArray(items)) return { kind: 'array', items: convert(items ?? true) }
    return {
      kind: 'tuple',
      items: items.map(convert),
      required: Math.min(schema.minItems ?? 0, items.length),
    }
  }

  function objectOf(schema: JsonSchema): ObjectShape {
    const { properties = {}, required = [], additionalProperties: others } = schema
    const fields = Object.entries(properties).map(([name, property]): Field => {
      const isRequired = required.includes(name)
      const hasDefault = !isRequired && property.default !== undefined && settings.direction === 'input'
      return {
        name,
        shape: convert(property),
        absent: isRequired ? 'required' : hasDefault ? { value: property.default } : 'omit',
      }
    })
    const [keyPattern, patterned] = Object.entries(schema.patternProperties ?? {})[0] ?? []
    const rest = patterned ?? others ?? !schema.properties
    return {
      kind: 'object',
      fields,
      ...(rest && { rest: convert(rest), keyPattern: keyPattern === '^(.*)$' ? undefined : keyPattern }),
      closed: settings.direction === 'input' && (others === false || settings.rejectsUnknownFields),
    }
  }

  return convert(root as JsonSchema)
}

function notesOf(schema: JsonSchema): Notes {
  const keys = ['description', 'examples', 'deprecated', 'readOnly', 'default'].filter((key) => key in schema)
  return Object.fromEntries(keys.map((key) => [key, schema[key]]))
}

function joinLiterals(members: Shape[]): Shape {
  const values = members.flatMap((member) => (member.kind === 'enum' ? member.values : []))
  const others = members.filter(({ kind }) => kind !== 'enum')
  return unionOf(values.length > 0 ? [{ kind: 'enum', values }, ...others] : others)
}

function intersect(parts: Shape[], schema: JsonSchema, refuse: (reason: string) => Error): Shape {
  if (parts.length === 1) return parts[0]!
  const objects = parts.filter((part) => part.kind === 'object')
  const fields = objects.flatMap((part) => part.fields)
  if (objects.length < parts.length || new Set(fields.map(({ name }) => name)).size < fields.length) {
    throw refuse('its schema intersects types other than objects with distinct fields. Use Type.Composite.')
  }
  const closed = schema.unevaluatedProperties === false || objects.every((part) => part.closed)
  const rules = objects.flatMap((part) => part.rules ?? [])
  return { ...objects.find(({ rest }) => rest), kind: 'object', fields, closed, rules }
}
