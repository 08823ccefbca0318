import { isPlainObject } from '../../rules/is-plain-object.js'
import { isStandardSchema } from '../../schema/foreign/standard-schema.js'
import type { Direction } from '../../schema/shape/shape.js'
import { knownShapeOf } from '../../schema/typebox/dto-schema.js'
import { toTypeBox } from '../../schema/typebox/to-typebox.js'
import type { Json } from '../components.js'
import type { DocumentContext } from '../document-context.js'
import { standardJson } from './standard-json.js'

const holdsSchema = new Set([
  'items',
  'prefixItems',
  'additionalItems',
  'contains',
  'additionalProperties',
  'propertyNames',
  'unevaluatedProperties',
  'unevaluatedItems',
  'allOf',
  'anyOf',
  'oneOf',
  'not',
  'if',
  'then',
  'else',
])
const holdsSchemasByName = new Set(['properties', 'patternProperties', 'dependentSchemas'])
const dropped = new Set([
  '$id',
  '$schema',
  '$async',
  'definitions',
  '$defs',
  'nullable',
  'errorMessage',
  'headers',
])

export const isObject = (value: unknown): value is Json =>
  typeof value === 'object' && value !== null && !Array.isArray(value)

/** A fluent schema is a builder, and a Joi schema is no JSON Schema at all. */
function plainJson(schema: unknown): Json {
  if (!isObject(schema)) return schema === false ? { not: {} } : {}
  if (schema.isFluentSchema) return schema.valueOf() as Json
  return isPlainObject(schema) ? schema : {}
}

function withId(value: unknown, id: string): Json | undefined {
  if (typeof value !== 'object' || value === null) return undefined
  if ((value as Json).$id === id) return value as Json
  for (const part of Object.values(value)) {
    const found = withId(part, id)
    if (found) return found
  }
  return undefined
}

const keys = new WeakMap<object, string>()
let keyCount = 0

/** A converter copies a named schema into the `$defs` of each schema that uses it. Equal copies are one component. */
function contentKey(ref: string, root: Json): string {
  const refs = new Set([ref])
  const texts: string[] = []
  for (const each of refs) {
    const text = JSON.stringify((root.$defs as Json)[each.slice('#/$defs/'.length)] ?? root)
    for (const [, inner] of text.matchAll(/"\$ref":"(#[^"]*)"/g)) refs.add(inner!)
    texts.push(text)
  }
  return texts.join()
}

/** Rewrites the draft 7 schemas of a plain route for OpenAPI 3.1, with a component for each `$ref`. */
export class PlainSchemas {
  constructor(
    readonly shared: Record<string, unknown>,
    readonly context: DocumentContext,
    readonly direction: Direction,
  ) {}

  /** The JSON Schema that a value is, or stands for. */
  read(value: unknown): Json {
    return isStandardSchema(value) ? (standardJson(value, this.direction) ?? {}) : plainJson(value)
  }

  /** `root` is what a reference that begins with `#` points into. */
  convert(value: unknown, root?: Json): Json {
    const schema = this.read(value)
    const known = knownShapeOf(schema)
    if (known) return { ...toTypeBox(known, this.context.bodySchemaOptions) }
    const base = !root || /^[^#]/.test(String(schema.$id ?? '')) ? schema : root
    const inner = (part: unknown): unknown =>
      typeof part === 'boolean' ? part : Array.isArray(part) ? part.map(inner) : this.convert(part, base)
    const result: Json = {}
    for (const [keyword, part] of Object.entries(schema)) {
      if (keyword === '$ref') Object.assign(result, this.#reference(String(part), base))
      else if (holdsSchema.has(keyword)) result[keyword] = inner(part)
      else if (holdsSchemasByName.has(keyword) && isObject(part)) {
        result[keyword] = Object.fromEntries(Object.entries(part).map(([name, each]) => [name, inner(each)]))
      } else if (!dropped.has(keyword)) result[keyword] = part
    }
    return modernized(result, schema.nullable === true)
  }

  /** The schema that a `$ref` leads to, or the schema itself. */
  resolve(value: unknown, root = this.read(value)): { schema: Json; root: Json } {
    const schema = this.read(value)
    const found = typeof schema.$ref === 'string' && this.#find(schema.$ref, root)
    return found && found.schema !== schema ? this.resolve(found.schema, found.root) : { schema, root }
  }

  #find(ref: string, base: Json): { schema: Json; root: Json } | undefined {
    const [id = '', fragment = ''] = ref.split('#')
    const root = id === '' ? base : (withId(base, id) ?? withId(Object.values(this.shared), id))
    if (!root) return undefined
    const steps = fragment
      .split('/')
      .slice(1)
      .map((step) => decodeURIComponent(step).replaceAll('~1', '/').replaceAll('~0', '~'))
    const schema = /^[^/]/.test(fragment)
      ? withId(root, `#${fragment}`)
      : steps.reduce<unknown>((part, step) => (part as Json | undefined)?.[step], root)
    return isObject(schema) ? { schema, root } : undefined
  }

  #reference(ref: string, base: Json): Json {
    const found = this.#find(ref, base)
    if (!found) return {}
    const { schema, root } = found
    if (!keys.has(schema)) keys.set(schema, `~${String(++keyCount).padStart(8, '0')}`)
    const name =
      String(schema.$id ?? ref)
        .replace(/\.json#?$|[#/]+$/, '')
        .split(/[#/]/)
        .at(-1) || 'Recursive'
    const key = ref.startsWith('#/$defs/') ? `~${name} ${contentKey(ref, root)}` : keys.get(schema)!
    const identity = { key, name, file: '', direction: 'input' } as const
    return { $ref: this.context.components.pointerTo(identity, () => this.convert(schema, root)) }
  }
}

function modernized({ items, additionalItems, dependencies, ...rest }: Json, nullable: boolean): Json {
  const schema: Json = Array.isArray(items)
    ? { ...rest, prefixItems: items, items: additionalItems }
    : { ...rest, items }
  // Many tools want `items` on every array.
  if ([schema.type].flat().includes('array')) schema.items ??= {}
  const required = Object.entries(dependencies ?? {}).filter(([, names]) => Array.isArray(names))
  if (required.length > 0) schema.dependentRequired = Object.fromEntries(required)
  if (!nullable) return schema
  if (!schema.type) return { anyOf: [schema, { type: 'null' }] }
  return { ...schema, type: [...new Set([schema.type, 'null'].flat())] }
}
