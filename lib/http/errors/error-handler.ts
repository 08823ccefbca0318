import type { FastifyInstance } from 'fastify'
import { hasAppErrorHandler } from '../../fastify-internals/error-handler-chain.js'
import type { Settings } from '../../options/settings.js'
import { hasUpstreamStatus } from '../../routing/errors/has-upstream-status.js'
import type { Operation } from '../../routing/operation.js'
import { isPlainObject } from '../../rules/is-plain-object.js'
import type { ErrorHandler } from '../request/request-error.js'
import { disclose, internalError } from './disclose.js'
import { dropSuccessHeaders } from './drop-success-headers.js'
import { logError } from './log-error.js'
import { sendError } from './send-error.js'

/** The headers that tell a client how to do better, among them those that HTTP asks of a 401, 405, 407, 415 or 416. */
const isAdvice =
  /^(?:retry-after|(?:www|proxy)-authenticate|allow|accept(?:-encoding|-patch)?|content-range|(?:x-)?ratelimit.*)$/i

/**
 * The error handler of an action, or of a plain route, that `scope` is about to get.
 * `mediaType` is that of the body which it expects.
 */
export function errorHandler(
  scope: FastifyInstance,
  settings: Settings,
  operation?: Operation,
  mediaType?: string,
): ErrorHandler {
  // Fastify's own handler would show the message of a 500. A route keeps the one that its scope has once it has loaded.
  let passesOn = false
  if (settings.appErrorHandler) scope.after(() => void (passesOn = hasAppErrorHandler(scope)))

  return (error, request, reply) => {
    const answer = disclose(error, reply, settings, mediaType)
    if (answer === internalError && passesOn) {
      // A handler that sets no status of its own must not answer with the action's success.
      reply.raw.statusCode = 500
      dropSuccessHeaders(reply, 500)
      // Fastify would send a thrown value that is no Error as the body, but passes on any rejection.
      return Promise.reject(error)
    }
    if (answer.status >= 500) logError(request, error)
    if (answer !== internalError) reply.headers(passedHeaders(error))
    return sendError(reply, answer, settings, operation)
  }
}

/** An HTTP client's error holds the headers of another server's answer, which are not ours to repeat. */
function passedHeaders(error: unknown): Record<string, string> {
  const { headers } = Object(error) as { headers?: Record<string, string> }
  if (!isPlainObject(headers) || hasUpstreamStatus(error)) return {}
  return Object.fromEntries(Object.entries(headers).filter(([name]) => isAdvice.test(name)))
}
