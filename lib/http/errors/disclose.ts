import { STATUS_CODES } from 'node:http'
import type { FastifyReply } from 'fastify'
import type { Issue } from '../../codec/input/issues.js'
import { detailsKey, HttpError } from '../../controller/http-error.js'
import { JsonResponse } from '../../controller/json-response.js'
import type { Settings } from '../../options/settings.js'
import { formatMessage } from '../../rules/default-messages.js'
import { errorTexts } from '../../rules/error-texts.js'
import { rewriteMessage } from '../../validation/worded-message.js'
import { isJsonParserError, RequestError, unsupportedMediaType } from '../request/request-error.js'
import { withMessagesOf } from '../with-messages-of.js'
import { locateField } from './locate-field.js'
import { hasUpstreamStatus } from '../../routing/errors/has-upstream-status.js'
import { isErrorStatus, mappedStatus, statusOf } from '../../routing/errors/status-of.js'

export interface DisclosedIssue extends Issue {
  /** The field of a model's issue, if the body has no single place for it. */
  column?: string
}

/** What the client may know of an error. */
export interface Disclosed {
  status: number
  message: string
  issues?: DisclosedIssue[]
  details?: unknown
}

export const internalError: Disclosed = { status: 500, message: 'Internal Server Error' }

interface ThrownValue {
  code?: unknown
  message?: unknown
  messages?: { getField?(): unknown }[]
  [errorTexts]?: string[]
  [detailsKey]?: unknown
}

function ofRequest({ statusCode, message, issues }: RequestError, settings: Settings): Disclosed {
  return { status: statusCode === 422 ? settings.validationStatus : statusCode, message, issues }
}

/**
 * What the client is told of an error. For an unexpected one, which has no status and is not in the `errors` option,
 * it is the object `internalError` itself. `mediaType` is that of the body which the route expects.
 */
export function disclose(
  error: unknown,
  reply: Pick<FastifyReply, 'request' | 'statusCode'>,
  settings: Settings,
  mediaType?: string,
): Disclosed {
  if (error instanceof RequestError) return ofRequest(error, settings)
  // `throw this.notFound(…)`
  if (error instanceof JsonResponse && error.isError) return { status: error.status, ...error.body }
  const thrown: ThrownValue = typeof error === 'object' && error !== null ? error : {}
  const { code, messages, [errorTexts]: texts } = thrown
  if (code === 'FST_ERR_CTP_INVALID_MEDIA_TYPE' && mediaType)
    return ofRequest(unsupportedMediaType(mediaType), settings)
  if (isJsonParserError(error, reply.request)) return { status: 400, message: 'Invalid JSON body' }

  const mapped = mappedStatus(thrown, settings)
  if (texts && (mapped ?? 0) < 500) {
    const status = mapped ?? settings.validationStatus
    return { status, ...withMessagesOf(reply.request, refusalOfRecord, texts, messages, reply.request.body) }
  }
  const status = statusOf(error, settings) ?? statusOfReply(reply, error)
  // Its message was written for the client, whatever its status.
  if (error instanceof HttpError) return { status, message: error.message, details: thrown[detailsKey] }
  if (status === 500 && !mapped) return internalError
  const isShown = status < 500 && typeof thrown.message === 'string' && thrown.message !== ''
  return { status, message: isShown ? (thrown.message as string) : (STATUS_CODES[status] ?? 'Error') }
}

/** For the error of `saveOrFail()`. */
function refusalOfRecord(
  texts: string[],
  messages: ThrownValue['messages'],
  body: unknown,
): Omit<Disclosed, 'status'> {
  const issues = texts.map((text, index) => {
    const message = messages?.[index]
    // The app may have changed the error's list of messages since.
    const wording = String(message) === text ? rewriteMessage(message) : { text }
    const field = message?.getField?.()
    const path = locateField(body, field)
    const isUnplaced = path.length === 0 && typeof field === 'string' && field !== ''
    return { path, ...wording, column: isUnplaced ? field : undefined }
  })
  return { message: formatMessage('validationFailed'), issues }
}

/** While a tracer listens, Fastify copies the status of an error to the reply, even if it is another server's. */
function statusOfReply({ statusCode }: Pick<FastifyReply, 'statusCode'>, error: unknown): number {
  const claimed = Object(error) as { statusCode?: unknown; status?: unknown }
  // Node's HTTP/2 server makes 404 of a status such as 404.5.
  const isCopied = Math.trunc(Number(claimed.statusCode || claimed.status)) === statusCode
  return isErrorStatus(statusCode) && !hasUpstreamStatus(error) && !isCopied ? statusCode : 500
}
