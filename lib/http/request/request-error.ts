import type { FastifyReply, FastifyRequest } from 'fastify'
import type { Issue } from '../../codec/input/issues.js'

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
  return new RequestError(422, 'Validation failed', issues)
}

export function unsupportedMediaType(expected: string): RequestError {
  return new RequestError(415, `Unsupported Media Type: expected ${expected}`)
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
