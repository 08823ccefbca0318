import type { RouteOptions } from 'fastify'
import type { Settings } from '../options/settings.js'
import type { Operation } from '../routing/operation.js'
import { toFastifyPath } from '../routing/path.js'
import { actionHandler, queryGroups } from './action-handler.js'
import { authentication } from './request/authenticate.js'
import { type ErrorHandler, errorHandler } from './response/error-handler.js'
import { ignoreEmptyBody } from './request/json-parser.js'
import { bodyPart, pathPart, queryPart } from './request/request-parts.js'
import { hasValidators } from '../codec/input/run-validators.js'
import {
  type Parts,
  schemasOf,
  validatorCompiler,
  validatorsHook,
  withQueryIssues,
} from './request/validation-options.js'

/** Under this key of a route's `config`, parsers and the document find its operation. */
export const operationKey = Symbol('operation')

const isHook = (option: string): boolean => /^(?:on|pre)[A-Z]/.test(option)

/** Later options win, but hooks and `config` add up. */
function merge(sets: object[]): Record<string, unknown> {
  const merged: Record<string, unknown> = {}
  for (const [option, value] of sets.flatMap((set) => Object.entries(set))) {
    if (value === undefined) continue
    if (isHook(option)) merged[option] = [merged[option] ?? [], value].flat()
    else merged[option] = option === 'config' ? { ...(merged.config as object), ...value } : value
  }
  return merged
}

export function actionRoute(operation: Operation, settings: Settings): RouteOptions {
  const { method, pathFields, query, body } = operation
  const parts: Parts = {}
  if (pathFields.length > 0) parts.params = pathPart({ kind: 'object', fields: pathFields })
  if (query.length > 0) parts.querystring = queryPart(query)
  if (body) parts.body = bodyPart(body)

  const judged =
    [...query, ...(body ? [body.shape] : [])].some(hasValidators) ||
    pathFields.some(({ validators }) => validators)
  const own = {
    onRequest: authentication(operation, settings),
    preParsing: method !== 'GET' && body?.absent !== 'required' ? ignoreEmptyBody : undefined,
    preHandler: judged
      ? validatorsHook((request) => [
          request.params,
          body && request.body,
          ...(query.length > 0 ? queryGroups(request) : []),
        ])
      : undefined,
    errorHandler: withQueryIssues(parts, errorHandler(settings.errorFormat, body?.mediaType)),
    config: { [operationKey]: operation },
  }
  const options = merge([own, ...operation.routeOptions])
  const handleError = options.errorHandler as ErrorHandler
  return {
    ...options,
    // The action's serializer knows nothing of what an error handler sends.
    errorHandler(error, request, reply) {
      return handleError.call(this, error, request, reply.serializer(null as never))
    },
    method,
    url: toFastifyPath(operation.path),
    // A host's own @fastify/swagger would show these schemas wrongly.
    schema: { ...schemasOf(parts), hide: true },
    validatorCompiler: validatorCompiler(parts),
    handler: actionHandler(operation, settings),
  } as RouteOptions
}
