import type { FastifyInstance } from 'fastify'
import { changedInternals } from '../diagnostics/changed-internals.js'
import type { Warn } from '../diagnostics/warnings.js'
import { privateValue } from './private-value.js'

// Fastify keeps a scope's error handler as `{ func }`, whose prototype is the handler that it has replaced.
// The last of that chain is Fastify's own.

const handlerOf = (scope: FastifyInstance): object => Object(privateValue(scope, 'fastify.errorHandler'))

/** Whether the app has called `setErrorHandler` in this scope or one around it. False if that cannot be told. */
export function hasAppErrorHandler(scope: FastifyInstance): boolean {
  return 'func' in Object(Object.getPrototypeOf(handlerOf(scope)))
}

/** Sets a handler in a scope that has no routes, and looks for it. */
export async function checkErrorHandlerChain(app: FastifyInstance, warn: Warn): Promise<void> {
  await app.register(async function errorHandlerCheck(scope) {
    const replaced = handlerOf(scope)
    scope.setErrorHandler(() => {})
    if (hasAppErrorHandler(scope) && Object.getPrototypeOf(handlerOf(scope)) === replaced) return
    warn(changedInternals('Fastify', 'its error handlers', '`appErrorHandler` passes no error on'))
  })
}
