import type { FastifyReply, FastifyRequest } from 'fastify'
import type { ErrorBody, JsonResponse } from '../../controller/json-response.js'
import type { Settings } from '../../options/settings.js'
import type { Operation } from '../../routing/operation.js'
import { errorBody, sendError } from './send-error.js'

/** Sends what `this.error` returns. */
export function sendRefusal(
  reply: FastifyReply,
  { status, body }: JsonResponse<ErrorBody, number>,
  _operation: Operation,
  settings: Settings,
): void {
  sendError(reply, settings.errorFormat, status, body.message)
}

/** The JSON of an error, on one line, for an event stream that has begun. The caller logs the error. */
export function errorText(
  _error: unknown,
  _request: FastifyRequest,
  _operation: Operation,
  settings: Settings,
): string {
  return JSON.stringify(errorBody(settings.errorFormat, 500, 'Internal Server Error', undefined))
}
