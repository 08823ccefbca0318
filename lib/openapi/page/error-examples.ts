import { STATUS_CODES } from 'node:http'
import type { OpenApiDocument } from '../../../types/openapi.js'
import { isPlainObject } from '../../rules/is-plain-object.js'
import {
  componentNameOf,
  type JsonSchema,
  namedSchemasOf,
  type NamedSchemas,
  operationsOf,
  valuesOf,
} from './schema-graph.js'
import { smallestValue } from './smallest-value.js'

/** The components of the built-in error bodies. */
const builtInNames = ['ErrorResponse', 'ValidationErrorResponse']
const statusKeys = ['code', 'status']

/** All errors share a component, whose example is a 404. This gives each response an example with its own status. */
export function addErrorExamples(document: OpenApiDocument): void {
  const named = namedSchemasOf(document)
  for (const { responses } of operationsOf(document)) {
    if (!isPlainObject(responses)) continue
    for (const [key, response] of Object.entries(responses)) {
      const status = key === 'default' ? 500 : Number(key)
      if (!isPlainObject(response) || !Number.isInteger(status)) continue
      for (const media of valuesOf(response.content)) addExample(media, status, named)
    }
  }
}

function addExample(media: Record<string, unknown>, status: number, named: NamedSchemas): void {
  const { schema } = media
  if (!isPlainObject(schema) || 'example' in media || 'examples' in media) return
  // An error with details is the built-in body, and an object with that one field.
  const [body, withDetails] = Array.isArray(schema.allOf) ? (schema.allOf as JsonSchema[]) : [schema]
  const name = isPlainObject(body) && componentNameOf(body, named)
  if (!name || !builtInNames.includes(name)) return
  const example = smallestValue(body, named)
  if (!isPlainObject(example)) return
  const details = withDetails && smallestValue({ ...withDetails, required: ['details'] }, named)
  media.example = { ...withStatus(example, status), ...(details as object) }
}

function withStatus(example: Record<string, unknown>, status: number): object {
  const [oldStatus] = statusKeys.flatMap((key) => example[key] ?? [])
  const entries = Object.entries(example).map(([key, value]) => {
    if (statusKeys.includes(key)) return [key, status]
    const isNameOfStatus = value === STATUS_CODES[oldStatus as number]
    return [key, isNameOfStatus ? (STATUS_CODES[status] ?? 'Error') : value]
  })
  return Object.fromEntries(entries)
}
