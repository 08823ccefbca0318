import type { FastifyInstance } from 'fastify'
import type { Settings } from '../options/settings.js'
import type { Operation } from '../routing/operation.js'
import { actionRoute } from './action-route.js'
import { acceptOnlyJson } from './request/body/json-parser.js'

/** Parsers belong to a scope, so each kind of body gets a private one. A route without a body keeps the host's. */
export async function registerActions(
  app: FastifyInstance,
  operations: Operation[],
  settings: Settings,
): Promise<void> {
  for (const mediaType of new Set(operations.map(({ body }) => body?.mediaType))) {
    await app.register(async function actions(scope) {
      if (mediaType === 'application/json') acceptOnlyJson(scope)
      if (mediaType === 'multipart/form-data')
        await (await import('./request/body/multipart-parser.js')).acceptOnlyMultipart(scope)
      for (const operation of operations) {
        if (operation.body?.mediaType === mediaType) scope.route(actionRoute(operation, settings))
      }
    })
  }
}
