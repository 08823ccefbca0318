import { isPlainObject } from '../../rules/is-plain-object.js'
import type { JsonObject } from './json.js'

/** Keywords that change nothing on the wire. `$defs` counts only through the references that lead into it. */
export const annotations = new Set([
  '$comment',
  '$defs',
  '$id',
  'definitions',
  'deprecated',
  'description',
  'example',
  'examples',
  'externalDocs',
  'summary',
  'title',
  'x-enum-descriptions',
  'x-enum-varnames',
  'x-examples',
])

/** Keywords whose value is a schema, or a list of schemas. */
export const holdsSchemas = new Set([
  'additionalProperties',
  'allOf',
  'anyOf',
  'contains',
  'else',
  'if',
  'items',
  'not',
  'oneOf',
  'prefixItems',
  'propertyNames',
  'then',
  'unevaluatedItems',
  'unevaluatedProperties',
])

/** Keywords whose value has a schema under each of its keys. */
export const holdsSchemasByName = new Set(['dependentSchemas', 'patternProperties', 'properties'])

/** What is written directly inside a schema, where a schema belongs. */
export function subschemasOf(schema: JsonObject): unknown[] {
  return Object.entries(schema).flatMap(([keyword, value]) => {
    if (holdsSchemas.has(keyword)) return value
    if (holdsSchemasByName.has(keyword) && isPlainObject(value)) return Object.values(value)
    return []
  })
}

/** Whether a schema is a `$ref`, with nothing but annotations beside it. */
export function isOnlyReference(schema: unknown): schema is { $ref: string } {
  if (!isPlainObject(schema) || typeof schema.$ref !== 'string') return false
  return Object.keys(schema).every((keyword) => keyword === '$ref' || annotations.has(keyword))
}
