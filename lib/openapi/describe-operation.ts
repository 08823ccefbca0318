import { STATUS_CODES } from 'node:http'
import { type ErrorFormat, errorMediaTypes } from '../http/response/send-error.js'
import type { Operation, Response } from '../routing/operation.js'
import { type Target, toTypeBox } from '../schema/typebox/to-typebox.js'
import type { Components, Json } from './components.js'
import { describeBody, describeParameter } from './describe-inputs.js'
import { errorSchema } from './error-schemas.js'

/** What describing anything in one document needs. */
export interface Writing {
  components: Components
  target: Target
  bodyTarget: Target
  errorFormat: ErrorFormat
}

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

function describeResponses(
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

export function describeOperation(operation: Operation, writing: Writing): Json {
  const { tags, summary, description, operationId, deprecated, pathFields, query, body, security } = operation
  const parameters = [
    ...pathFields.map((field) => describeParameter(field, 'path', writing.target)),
    ...query.flatMap(({ fields }) =>
      fields.map((field) => describeParameter(field, 'query', writing.target)),
    ),
  ]
  return {
    tags: tags.map(({ name }) => name),
    summary,
    description,
    operationId,
    deprecated: deprecated || undefined,
    parameters: parameters.length > 0 ? parameters : undefined,
    requestBody: body && describeBody(body, writing.bodyTarget),
    responses: describeResponses(operation, writing),
    security:
      security.length > 0
        ? [Object.fromEntries(security.map(({ name, scopes }) => [name, scopes]))]
        : undefined,
  }
}
