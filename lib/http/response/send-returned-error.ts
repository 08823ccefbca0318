import type { FastifyReply, FastifyRequest } from 'fastify'
import type { ErrorBody, JsonResponse } from '../../controller/json-response.js'
import type { Settings } from '../../options/settings.js'
import type { Operation } from '../../routing/operation.js'
import { disclose } from '../errors/disclose.js'
import { sendError, writeError } from '../errors/send-error.js'

/** Sends what `this.error` returns. */
export function sendReturnedError(
  reply: FastifyReply,
  { status, body }: JsonResponse<ErrorBody, number>,
  operation: Operation,
  settings: Settings,
): void {
  sendError(reply, { status, ...body }, settings, operation)
}

/** The JSON of an error, on one line, for an event stream that has begun. The caller logs the error. */
export function errorText(
  error: unknown,
  request: FastifyRequest,
  operation: Operation,
  settings: Settings,
): string {
  return writeError(request, disclose(error, { request, statusCode: 500 }, settings), settings, operation)
    .text
}
