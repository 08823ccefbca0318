import type { RouteOptions } from 'fastify'
import { hasValidators } from '../../codec/input/run-validators.js'
import type { Operation } from '../../routing/operation.js'
import { ignoreEmptyBody } from './body/json-parser.js'
import { queryGroups } from './read-arguments.js'
import type { ErrorHandler } from './request-error.js'
import { bodyPart, pathPart, queryPart } from './request-parts.js'
import {
  type Parts,
  schemasOf,
  validatorCompiler,
  validatorsHook,
  withQueryIssues,
} from './validation-options.js'

/** The route options that read and check the request of an action. */
export function inputOptions(operation: Operation, handleError: ErrorHandler): Partial<RouteOptions> {
  const { method, pathFields, query, body } = operation
  const parts: Parts = {}
  if (pathFields.length > 0) parts.params = pathPart({ kind: 'object', fields: pathFields })
  if (query.length > 0) parts.querystring = queryPart(query)
  if (body) parts.body = bodyPart(body)

  const judged =
    [...query, ...(body ? [body.shape] : [])].some(hasValidators) ||
    pathFields.some(({ validators }) => validators)
  return {
    preParsing: method !== 'GET' && body?.absent !== 'required' ? ignoreEmptyBody : undefined,
    preHandler: judged
      ? validatorsHook((request) => [
          request.params,
          body && request.body,
          ...(query.length > 0 ? queryGroups(request) : []),
        ])
      : undefined,
    errorHandler: withQueryIssues(parts, handleError),
    // A host's own @fastify/swagger would show these schemas wrongly.
    schema: { ...schemasOf(parts), hide: true },
    validatorCompiler: validatorCompiler(parts),
  } as Partial<RouteOptions>
}
