import type { FastifyInstance, RouteOptions } from 'fastify'
import type { Settings } from '../options/settings.js'
import { statusOf } from '../routing/errors/status-of.js'
import { type Operation, operationKey } from '../routing/operation.js'
import { toFastifyPath } from '../routing/path.js'
import { actionHandler } from './action-handler.js'
import { dropSuccessHeaders } from './errors/drop-success-headers.js'
import { errorHandler } from './errors/error-handler.js'
import { fitAnswerToHttp2, prepareForHttp2 } from './http2-hooks.js'
import { authentication, challenging } from './request/authenticate.js'
import { expectedTypes } from './request/body/check-body-headers.js'
import { inputOptions } from './request/input-options.js'
import { authenticatesKey } from './request/rate-limiters.js'
import type { ErrorHandler } from './request/request-error.js'

const isHook = (option: string): boolean => /^(?:on|pre)[A-Z]/.test(option)

/** Later options win, but hooks and `config` add up. */
function merge(sets: object[]): Record<string, unknown> {
  const merged: Record<string, unknown> = {}
  for (const set of sets) {
    for (const [option, value] of Object.entries(set)) {
      if (value === undefined) continue
      if (isHook(option)) merged[option] = ((merged[option] ?? []) as unknown[]).concat(value)
      else merged[option] = option === 'config' ? { ...(merged.config as object), ...value } : value
    }
  }
  return merged
}

/** With that option, @fastify/websocket calls the route's handler with a socket in place of the request. */
function reportWebSocket({ at, name }: Operation, { warn }: Settings): void {
  warn({
    code: 'UNREAD_ANSWER',
    place: `${at} ${name}`,
    problem:
      'it has the route option `websocket`, but an action cannot take a socket, so every connection fails.',
    fix: 'Give the socket to @RouteOptions({ wsHandler }), or use a plain route.',
  })
}

export function actionRoute(scope: FastifyInstance, operation: Operation, settings: Settings): RouteOptions {
  const own = inputOptions(operation) as Record<string | symbol, unknown>
  own.errorHandler = errorHandler(scope, settings, operation, operation.body && expectedTypes(operation.body))
  own.onRequest = authentication(operation, settings)
  if (own.onRequest) own[authenticatesKey] = true
  own.onSend = challenging(operation, settings)
  own.config = { [operationKey]: operation }
  const optionSets: object[] = [own, ...operation.routeOptions]
  if (scope.initialConfig.http2) {
    optionSets.unshift({ onRequest: prepareForHttp2 })
    optionSets.push({ onSend: fitAnswerToHttp2 })
  }
  // The spread keeps the symbols, which `merge` does not see.
  const options = { ...own, ...merge(optionSets) }
  if (options.websocket === true) reportWebSocket(operation, settings)
  const handleError = options.errorHandler as ErrorHandler
  const hasOwnHandler = handleError !== own.errorHandler
  return Object.assign(options, {
    errorHandler(error, request, reply) {
      if (hasOwnHandler) dropSuccessHeaders(reply, statusOf(error, settings) ?? 500)
      // The action's serializer knows nothing of what an error handler sends.
      return handleError.call(this, error, request, reply.serializer(null as never))
    },
    method: operation.method,
    url: toFastifyPath(operation.path),
    handler: actionHandler(operation, settings),
  } as RouteOptions)
}
