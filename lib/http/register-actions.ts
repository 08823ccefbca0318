import type { FastifyInstance } from 'fastify'
import { checkErrorHandlerChain } from '../fastify-internals/error-handler-chain.js'
import type { Settings } from '../options/settings.js'
import type { Operation } from '../routing/operation.js'
import { actionRoute } from './action-route.js'
import { findRateLimiters } from './request/rate-limiters.js'
import { addParsers, parsersKey } from './request/body/add-parsers.js'
import { finishRoute } from './request/input-options.js'

/** Parsers belong to a scope, so each kind of body gets a private one. A route without a body keeps the host's. */
export async function registerActions(
  app: FastifyInstance,
  operations: Operation[],
  settings: Settings,
): Promise<void> {
  if (settings.appErrorHandler) await checkErrorHandlerChain(app, settings.warn)
  const keys = operations.map(({ body }) => parsersKey(body))
  for (const key of new Set(keys)) {
    const alike = operations.filter((_, index) => keys[index] === key)
    const { body, at, name } = alike[0]!
    await app.register(
      async function actions(scope) {
        findRateLimiters(scope, settings.warn)
        if (body) await addParsers(scope, body, `${at} ${name}`)
        scope.addHook('onRoute', finishRoute)
        for (const operation of alike) scope.route(actionRoute(scope, operation, settings))
      },
      { ...settings.logging },
    )
  }
}
