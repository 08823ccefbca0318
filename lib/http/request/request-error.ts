import type { FastifyReply, FastifyRequest } from 'fastify'
import type { Issue } from '../../codec/input/issues.js'
import { formatMessage } from '../../rules/default-messages.js'
import { hasContent } from './body/has-content.js'

/** The error for a request that the route refuses. Its message and its issues are written for the client. */
export class RequestError extends Error {
  constructor(
    readonly statusCode: number,
    message: string,
    readonly issues?: Issue[],
  ) {
    // It gets no stack trace. The mistake is the client's, and a trace would cost more than all the rest of the answer.
    const { stackTraceLimit } = Error
    Reflect.set(Error, 'stackTraceLimit', 0)
    super(message)
    Reflect.set(Error, 'stackTraceLimit', stackTraceLimit)
  }
}

export function validationFailed(issues: Issue[]): RequestError {
  return new RequestError(422, formatMessage('validationFailed'), issues)
}

export function unsupportedMediaType(expected: string): RequestError {
  return new RequestError(415, `Unsupported Media Type: expected ${expected}`)
}

/** For the error of a body's stream. A hook's stream may have a status of its own. Otherwise the client has broken off. */
export function incompleteBody(cause: Error): Error {
  if ('statusCode' in cause) return cause
  return new RequestError(400, `The body is incomplete: ${cause.message}`)
}

/** Whether Fastify's own JSON parser has refused a body. Its earlier releases pass on the error of `JSON.parse`. */
export function isJsonParserError(error: unknown, request: FastifyRequest): boolean {
  const { code, statusCode } = Object(error) as { code?: unknown; statusCode?: unknown }
  if (code === 'FST_ERR_CTP_INVALID_JSON_BODY' || code === 'FST_ERR_CTP_EMPTY_JSON_BODY') return true
  const isUnparsed = request.body === undefined && hasContent(request)
  return error instanceof SyntaxError && statusCode === 400 && isUnparsed
}

/**
 * A route's `errorHandler`.
 * A wrapper must return its result, since a rejection passes the error on to the app's own handler.
 */
export type ErrorHandler = (
  error: unknown,
  request: FastifyRequest,
  reply: FastifyReply,
) => void | Promise<void>
