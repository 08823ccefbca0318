import type { FastifyReply, FastifyRequest } from 'fastify'
import type { Issue } from '../../codec/input/issues.js'

/** A request that the route refuses. */
export class RequestError extends Error {
  constructor(
    readonly statusCode: number,
    message: string,
    readonly issues?: Issue[],
  ) {
    // The client is at fault, and a stack trace would cost more than all the rest of the answer.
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

/** Its result must reach Fastify: a rejection passes the error on to the app's own handler. */
export type ErrorHandler = (
  error: unknown,
  request: FastifyRequest,
  reply: FastifyReply,
) => void | Promise<void>
