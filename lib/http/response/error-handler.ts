import type { FastifyRequest } from 'fastify'
import type { Issue } from '../../codec/input/issues.js'
import { HttpError } from '../../controller/http-error.js'
import { errorTexts } from '../../rules/error-texts.js'
import { type ErrorHandler, RequestError, unsupportedMediaType } from '../request/request-error.js'
import { type ErrorFormat, sendError } from './send-error.js'

interface Thrown {
  code?: string
  statusCode?: number
  message?: string
  headers?: Record<string, string>
  messages?: { getField?(): unknown }[]
  [errorTexts]?: string[]
}

/** What the client may know of an error, or nothing if it is the server's own fault. */
function disclosed(error: Thrown, mediaType: string | undefined): RequestError | undefined {
  if (error instanceof RequestError) return error
  const { code, statusCode = 500, message = '', messages, [errorTexts]: texts } = error
  if (code === 'FST_ERR_CTP_INVALID_MEDIA_TYPE' && mediaType) return unsupportedMediaType(mediaType)
  if (code === 'FST_ERR_CTP_INVALID_JSON_BODY' || code === 'FST_ERR_CTP_EMPTY_JSON_BODY') {
    return new RequestError(400, 'Invalid JSON body')
  }
  if (texts) {
    const issues = texts.map((text, index): Issue => {
      const field = messages?.[index]?.getField?.()
      return { path: typeof field === 'string' && field !== '' ? [field] : [], text }
    })
    return new RequestError(422, 'Validation failed', issues)
  }
  const isClients = Number.isInteger(statusCode) && statusCode >= 400 && statusCode < 500
  if (isClients || error instanceof HttpError) return new RequestError(statusCode, String(message))
  return code === 'FST_ERR_HANDLER_TIMEOUT' ? new RequestError(503, 'Service Unavailable') : undefined
}

let hasWarned = false

/** Fastify's logger is off by default, and then has no level. A first 500 should still not be a riddle. */
function log(request: FastifyRequest, error: unknown, message: string): void {
  request.log.error({ err: error }, message)
  if (request.log.level || hasWarned) return
  hasWarned = true
  const advice = 'Pass Fastify({ logger: true }) to see every such error.'
  process.emitWarning(`${request.method} ${request.routeOptions.url} failed: ${message}`, {
    code: 'FST_PHALCON_UNLOGGED_ERROR',
    detail: advice,
  })
}

/** `mediaType` is that of the body which the route expects. */
export function errorHandler(format: ErrorFormat, mediaType?: string): ErrorHandler {
  return (error, request, reply) => {
    const thrown: Thrown = typeof error === 'object' && error !== null ? error : {}
    const answer = disclosed(thrown, mediaType)
    if (!answer || answer.statusCode >= 500) log(request, error, thrown.message ?? 'Unexpected error')
    // These describe the answer that the action had in mind.
    reply.removeHeader('content-disposition')
    if (!answer) return sendError(reply, format, 500, 'Internal Server Error')
    if (Object.getPrototypeOf(thrown.headers ?? 0) === Object.prototype)
      reply.headers(passedHeaders(thrown.headers!))
    sendError(reply, format, answer.statusCode, answer.message, answer.issues)
  }
}

/** An HTTP client's error holds the headers of another server's answer, which are not ours to repeat. */
function passedHeaders(headers: Record<string, string>): Record<string, string> {
  const isAdvice = /^(?:retry-after|www-authenticate|allow|(?:x-)?ratelimit.*)$/i
  return Object.fromEntries(Object.entries(headers).filter(([name]) => isAdvice.test(name)))
}
