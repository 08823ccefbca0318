import { keywordRule } from '../../rules/built-in.js'
import type { Direction, EnumShape, Field, Notes, ObjectShape, Shape } from '../shape/shape.js'
import { mapMembers, unionOf } from '../shape/union.js'
import { knownShapeOf } from '../typebox/dto-schema.js'
import type { JsonSchema } from './json-schema.js'
import { type FormatFinder, typeBoxChange } from './typebox-functions.js'
import { withKeywords, withPublishedKeywords } from './with-keywords.js'

interface ConversionOptions {
  direction: Direction
  rejectsUnknownFields: boolean
  /** The schema's codecs are run, as for `StaticDecode`. */
  decodes?: boolean
  findFormat?: FormatFinder
  /**
   * Set where a library enforces the schema, and the shape only describes it.
   * Its unnamed parts are named after this key and name.
   */
  describes?: { key: string; name: string }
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

const anyKey = new Set<unknown>(['^(.*)$', '^.*$'])

/** The shape of a TypeBox or JSON schema, so that it is validated, explained and filtered like any type. */
export function fromJsonSchema(
  root: object,
  settings: ConversionOptions,
  refuse: (reason: string) => Error,
): Shape {
  const schemasById = new Map<string, JsonSchema>()
  const shapes = new Map<JsonSchema, Shape>()
  /** The shapes of recursive schemas that are not built yet, and what waits for them. */
  const unfinished = new Set<Shape>()
  const waiting: (() => void)[] = []

  function convert(schema: JsonSchema | boolean): Shape {
    if (typeof schema === 'boolean') return { kind: schema ? 'unknown' : 'never' }
    const known = knownShapeOf(schema) ?? shapes.get(schema)
    if (known) return known
    for (const each of [schema, ...Object.values(schema.$defs ?? {})])
      if (each.$id) schemasById.set(each.$id, each)
    if (schema.$ref) return withFunctions(follow(schema.$ref), schema)
    const shape: Shape = { kind: 'unknown' }
    shapes.set(schema, shape)
    unfinished.add(shape)
    const built = withFunctions(structure(schema), schema)
    unfinished.delete(shape)
    return Object.assign(
      shape,
      built,
      { notes: { ...built.notes, ...notesOf(schema, settings) } },
      shape.identity && { identity: shape.identity },
    )
  }

  function withFunctions(shape: Shape, schema: JsonSchema): Shape {
    const change = typeBoxChange(schema, settings)
    if (!change) return shape
    return mapMembers(shape, (member) => {
      if (!unfinished.has(member)) return change(member)
      const later: Shape = { kind: 'unknown' }
      waiting.push(() => Object.assign(later, mapMembers(member, change), { identity: member.identity }))
      return later
    })
  }

  function follow(ref: string): Shape {
    const target = ref.startsWith('#') ? pointedAt(root, ref) : schemasById.get(ref.replace(/#$/, ''))
    if (!target)
      throw refuse(`its schema refers to "${ref}", which it does not contain. Embed that schema instead.`)
    const shape = convert(target)
    shape.identity ??= { ...nameOf(ref, settings), file: '', direction: settings.direction }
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
    const constrain = settings.describes ? withPublishedKeywords : withKeywords
    return unionOf(types.map((each) => constrain(ofType(each, schema), schema)))
  }

  function ofType(type: string, schema: JsonSchema): Shape {
    if (type === 'object') return objectOf(schema)
    if (settings.describes && schema.contentEncoding === 'binary') return { kind: 'file' }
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
      ...(schema.prefixItems && schema.items && { rest: convert(schema.items as JsonSchema) }),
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
      ...(rest && { rest: convert(rest), keyPattern: anyKey.has(keyPattern) ? undefined : keyPattern }),
      closed: settings.direction === 'input' && (others === false || settings.rejectsUnknownFields),
    }
  }

  const shape = convert(root as JsonSchema)
  for (const finish of waiting) finish()
  return shape
}

function pointedAt(root: object, pointer: string): JsonSchema | undefined {
  const steps = pointer.split('/').slice(1)
  if (steps.length === 0 && pointer !== '#') return undefined
  return steps.reduce<JsonSchema | undefined>(
    (part, step) => part?.[step.replaceAll('~1', '/').replaceAll('~0', '~')] as JsonSchema | undefined,
    root as JsonSchema,
  )
}

/** Libraries number the parts that the app has not named, anew in each schema. */
function nameOf(ref: string, { describes }: ConversionOptions): { key: string; name: string } {
  if (!describes) return { key: `schema ${ref}`, name: /^T\d+$/.test(ref) ? 'Recursive' : ref }
  const name = ref.split('/').at(-1)!
  if (name === '#') return describes
  const isNumbered = /^[a-z_]*\d+$/.test(name)
  return isNumbered
    ? { key: `${describes.key} ${ref}`, name: `${describes.name}Part` }
    : { key: `schema ${name}`, name }
}

function notesOf(schema: JsonSchema, { describes }: ConversionOptions): Notes {
  // Zod writes `readOnly` for a frozen value, which a client still has to send.
  const known = [
    'description',
    'examples',
    'deprecated',
    'writeOnly',
    describes ? 'title' : 'readOnly',
    'default',
  ]
  const keys = known.filter((key) => key in schema)
  return Object.fromEntries(keys.map((key) => [key, schema[key]]))
}

function joinLiterals(members: Shape[]): Shape {
  const isPlain = (member: Shape): member is EnumShape =>
    member.kind === 'enum' && !(member.decode ?? member.encode ?? member.refinements)
  const values = members.filter(isPlain).flatMap((member) => member.values)
  const others = members.filter((member) => !isPlain(member))
  return unionOf(values.length > 0 ? [{ kind: 'enum', values }, ...others] : others)
}

function intersect(parts: Shape[], schema: JsonSchema, refuse: (reason: string) => Error): Shape {
  if (parts.length === 1) return parts[0]!
  const objects = parts.filter((part) => part.kind === 'object')
  const fields = objects.flatMap((part) => part.fields)
  if (objects.length < parts.length || new Set(fields.map(({ name }) => name)).size < fields.length) {
    throw refuse('its schema intersects types other than objects with distinct fields. Use Type.Composite.')
  }
  if (objects.some(({ decode, encode }) => decode ?? encode))
    throw refuse(
      'its schema intersects objects that are decoded as a whole. Decode the intersection instead.',
    )
  const refinements = objects.flatMap((part) => part.refinements ?? [])
  const closed = schema.unevaluatedProperties === false || objects.every((part) => part.closed)
  const rules = objects.flatMap((part) => part.rules ?? [])
  return {
    ...objects.find(({ rest }) => rest),
    kind: 'object',
    fields,
    closed,
    rules,
    ...(refinements.length > 0 && { refinements }),
  }
}
