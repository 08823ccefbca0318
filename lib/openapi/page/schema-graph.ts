import type { OpenApiDocument } from '../../../types/openapi.js'
import { isPlainObject } from '../../rules/is-plain-object.js'

export type JsonSchema = Record<string, unknown>

/** A document's `components.schemas`. */
export type NamedSchemas = Record<string, JsonSchema>

const componentPrefix = '#/components/schemas/'

const oneSchemaKeywords = [
  'items',
  'additionalProperties',
  'propertyNames',
  'contains',
  'not',
  'if',
  'then',
  'else',
]
const listKeywords = ['allOf', 'oneOf', 'anyOf', 'prefixItems']
const mapKeywords = ['properties', 'patternProperties', 'dependentSchemas']

export const subschemaKeywords = [...listKeywords, ...mapKeywords, ...oneSchemaKeywords]

export function namedSchemasOf(document: OpenApiDocument): NamedSchemas {
  return (document.components?.schemas ?? {}) as NamedSchemas
}

export function operationsOf(document: OpenApiDocument): Record<string, unknown>[] {
  return valuesOf(document.paths).flatMap(valuesOf)
}

/** The objects in a map of the document, such as the media types of a `content`. */
export function valuesOf(map: unknown): Record<string, unknown>[] {
  return isPlainObject(map) ? Object.values(map).filter(isPlainObject) : []
}

/** `User` for `{ $ref: '#/components/schemas/User' }`, if there is such a component. */
export function componentNameOf({ $ref }: JsonSchema, named: NamedSchemas): string | undefined {
  if (typeof $ref !== 'string' || !$ref.startsWith(componentPrefix)) return undefined
  const name = $ref.slice(componentPrefix.length)
  return Object.hasOwn(named, name) && isPlainObject(named[name]) ? name : undefined
}

/** The schemas that are written directly inside one. */
export function subschemasOf(schema: JsonSchema): JsonSchema[] {
  const values = subschemaKeywords.flatMap((keyword) => {
    const value = schema[keyword]
    return mapKeywords.includes(keyword) && isPlainObject(value) ? Object.values(value) : value
  })
  return values.filter(isPlainObject)
}

/** A copy of a schema, with each of the schemas directly inside it changed. */
export function mapSubschemas(schema: JsonSchema, change: (inner: JsonSchema) => JsonSchema): JsonSchema {
  const changed = (value: unknown): unknown => (isPlainObject(value) ? change(value) : value)
  const copy = { ...schema }
  for (const keyword of subschemaKeywords) {
    const value = schema[keyword]
    if (Array.isArray(value)) copy[keyword] = value.map(changed)
    else if (!isPlainObject(value)) continue
    else if (!mapKeywords.includes(keyword)) copy[keyword] = change(value)
    else
      copy[keyword] = Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, changed(inner)]))
  }
  return copy
}

/** The names of the components that a part of a document refers to, at any depth. */
export function componentsBehind(root: object, named: NamedSchemas): Set<string> {
  const names = new Set<string>()
  // A loop over a set also visits what is added on the way.
  const objects = new Set([root])
  for (const object of objects) {
    const name = componentNameOf(object as JsonSchema, named)
    if (name !== undefined) {
      names.add(name)
      objects.add(named[name]!)
    }
    for (const value of Object.values(object)) {
      if (typeof value === 'object' && value !== null) objects.add(value)
    }
  }
  return names
}
