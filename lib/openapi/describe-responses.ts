import { STATUS_CODES } from 'node:http'
import { errorMediaTypes } from '../http/errors/error-body.js'
import type { Operation } from '../routing/operation.js'
import { anyMediaType } from '../routing/outputs/media-types.js'
import type { PlannedResponse } from '../routing/outputs/outputs.js'
import type { Json } from './components.js'
import { addContent, describeContent, describeHeaders } from './describe-content.js'
import { errorSchema, impliedErrors } from './describe-errors.js'
import type { DocumentContext } from './document-context.js'
import { otherErrorText } from './response-descriptions.js'

export function describeResponse(
  status: number | 'default',
  response: PlannedResponse,
  context: DocumentContext,
): Json {
  const { error = false, headers } = response
  const content = describeContent(response, context)
  const mediaType = errorMediaTypes[context.settings.errorFormat]
  const schema = error && errorSchema(status, response, context)
  if (schema) addContent(content, mediaType, schema)
  // Beside a body of the app's making, the action's own is no longer the only one.
  else if (error && content[mediaType]) addContent(content, mediaType, {})
  const other = response.binary ? 'Any other answer' : otherErrorText
  return {
    description: status === 'default' ? other : (STATUS_CODES[status] ?? `Status ${status}`),
    ...(headers && { headers: describeHeaders(headers, error) }),
    ...(Object.keys(content).length > 0 && { content }),
  }
}

export function describeResponses(operation: Operation, context: DocumentContext): Json {
  const all = new Map<number | 'default', PlannedResponse>(operation.responses)
  if (operation.answersAnything) all.set('default', { binary: [anyMediaType] })
  for (const status of impliedErrors(operation, context))
    all.set(status, { ...all.get(status), error: true, mayBeBare: true })
  const hasOwnHandler = operation.routeOptions.some(({ errorHandler }) => errorHandler)
  return Object.fromEntries(
    [...all].map(([status, response]) => [
      status,
      describeResponse(status, { ...response, hasOwnHandler }, context),
    ]),
  )
}
