import { STATUS_CODES } from 'node:http'
import { errorMediaTypes } from '../http/response/send-error.js'
import type { Operation } from '../routing/operation.js'
import { anyMediaType } from '../routing/outputs/media-types.js'
import type { Response } from '../routing/outputs/outputs.js'
import type { Json } from './components.js'
import { addContent, describeContent, describeHeaders } from './describe-content.js'
import { errorSchema } from './error-schemas.js'
import type { Writing } from './writing.js'

export function describeResponse(status: number | 'default', response: Response, writing: Writing): Json {
  const { components, errorFormat } = writing
  const { error = false, headers } = response
  const content = describeContent(response, writing)
  if (error) addContent(content, errorMediaTypes[errorFormat], errorSchema(components, errorFormat, status))
  const other = response.binary ? 'Any other answer' : 'Any other error'
  return {
    description: status === 'default' ? other : (STATUS_CODES[status] ?? `Status ${status}`),
    ...(headers && { headers: describeHeaders(headers, error) }),
    ...(Object.keys(content).length > 0 && { content }),
  }
}

export function describeResponses(
  { responses, body, query, pathFields, security, answersAnything }: Operation,
  writing: Writing,
): Json {
  const all = new Map<number | 'default', Response>(responses)
  if (answersAnything) all.set('default', { binary: [anyMediaType] })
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
