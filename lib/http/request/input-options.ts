import type { RouteOptions } from 'fastify'
import type { Operation } from '../../routing/operation.js'
import { actionParts, namedSteps } from './action-parts.js'
import { actionValidators } from './action-validators.js'
import { appendHook } from './append-hook.js'
import { checkBodyHeaders, isPlainJson, isStreamed } from './body/check-body-headers.js'
import { ignoreEmptyBody } from './body/json-parser.js'
import { prepareBody } from './body/prepare-body.js'
import { refuseDeleteBody } from './body/refuse-delete-body.js'
import { validateRoute } from './validate-route.js'

const finishKey = Symbol('finish')

type Unfinished = RouteOptions & { [finishKey]?(route: RouteOptions): void }

/** The route options that read and check the request of an action. A route only gets the hooks that it needs. */
export function inputOptions(operation: Operation): Partial<Unfinished> {
  const { method, body } = operation
  const parts = actionParts(operation)
  const schemas = Object.entries(parts).map(([name, { schema }]) => [name, schema])
  const deleteHooks = refuseDeleteBody(operation)

  const preParsing: unknown[] = []
  if (method !== 'GET') preParsing.push(prepareBody(body !== undefined && isStreamed(body)))
  if (method !== 'GET' && body?.absent !== 'required') preParsing.push(ignoreEmptyBody)
  if (deleteHooks) preParsing.push(deleteHooks.preParsing)

  return {
    preParsing: preParsing.length > 0 ? (preParsing as RouteOptions['preParsing']) : undefined,
    preValidation: deleteHooks?.preValidation,
    preHandler: actionValidators(operation),
    // The app's own @fastify/swagger would show these schemas wrongly.
    schema: { ...Object.fromEntries(schemas), hide: true },
    [finishKey](route) {
      if (body && !isPlainJson(body)) appendHook(route, 'preParsing', checkBodyHeaders(body))
      validateRoute(route, parts, namedSteps(operation))
    },
  }
}

/**
 * Adds what must come after a route's other hooks, such as one that decompresses the body or fills in a header.
 * It is an `onRoute` hook of the actions' own scope, and so runs after those of the app and its plugins.
 */
export function finishRoute(route: Unfinished): void {
  route[finishKey]?.(route)
}
