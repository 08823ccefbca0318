import { STATUS_CODES } from 'node:http'
import { errorMediaTypes } from '../http/response/send-error.js'
import type { Operation } from '../routing/operation.js'
import type { Response } from '../routing/outputs/outputs.js'
import { toTypeBox } from '../schema/typebox/to-typebox.js'
import type { Json } from './components.js'
import { errorSchema } from './error-schemas.js'
import type { Writing } from './writing.js'

export function describeResponse(
  status: number | 'default',
  { json, binary, error }: Response,
  writing: Writing,
): Json {
  const { components, target, errorFormat } = writing
  const content: Record<string, { schema: object }> = {}
  const add = (mediaType: string, schema: object): void => {
    const earlier = content[mediaType]?.schema
    content[mediaType] = { schema: earlier ? { anyOf: [earlier, schema] } : schema }
  }
  if (json) add('application/json', toTypeBox(json, target))
  if (binary?.includes('json')) add(binary, {})
  else if (binary) add(binary, { type: 'string', ...(!binary.startsWith('text/') && { format: 'binary' }) })
  if (error) add(errorMediaTypes[errorFormat], errorSchema(components, errorFormat, status))
  const description = status === 'default' ? 'Any other error' : (STATUS_CODES[status] ?? `Status ${status}`)
  return { description, ...(Object.keys(content).length > 0 && { content }) }
}

export function describeResponses(
  { responses, body, query, pathFields, security }: Operation,
  writing: Writing,
): Json {
  const all = new Map<number | 'default', Response>(responses)
  const implied = [
    ...(body || query.length > 0 ? [422] : []),
    ...(pathFields.length > 0 ? [404] : []),
    ...(security.length > 0 ? [401, 403] : []),
    // `default` no longer covers a status that the action has given a body of its own.
    ...[400, 413, 415, 500].filter((status) => responses.has(status) && (status === 500 || body)),
    'default' as const,
  ]
  for (const status of implied) all.set(status, { ...all.get(status), error: true })
  return Object.fromEntries(
    [...all].map(([status, response]) => [status, describeResponse(status, response, writing)]),
  )
}
