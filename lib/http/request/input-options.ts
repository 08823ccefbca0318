import type { RouteOptions } from 'fastify'
import type { Operation } from '../../routing/operation.js'
import { actionParts, namedSteps } from './action-parts.js'
import { actionValidators } from './action-validators.js'
import { checkBodyHeaders, isPlainJson } from './body/check-body-headers.js'
import { ignoreEmptyBody } from './body/json-parser.js'
import { refuseDeleteBody } from './body/refuse-delete-body.js'
import type { ErrorHandler } from './request-error.js'
import { partsOfRoutes, runLast } from './finish-route.js'
import {
  schemasOf,
  someMayWait,
  validateTogether,
  validatorCompiler,
  withQueryIssues,
} from './validation-options.js'

function hooks<Hook>(...given: (Hook | false | undefined)[]): Hook[] | undefined {
  const all = given.filter((hook): hook is Hook => Boolean(hook))
  return all.length > 0 ? all : undefined
}

/** The route options that read and check the request of an action. */
export function inputOptions(operation: Operation, handleError: ErrorHandler): Partial<RouteOptions> {
  const { method, body } = operation
  const parts = actionParts(operation)
  const named = namedSteps(operation)
  const needsHook = named.length > 0 || someMayWait(parts)
  const compiler = needsHook ? () => () => true : validatorCompiler(parts)
  partsOfRoutes.set(compiler, { parts, hasHook: needsHook })
  const onDelete = refuseDeleteBody(operation)
  return {
    preParsing: hooks(
      method !== 'GET' && body?.absent !== 'required' && ignoreEmptyBody,
      onDelete.preParsing,
      body && !isPlainJson(body) && runLast(checkBodyHeaders(body)),
    ),
    preValidation: hooks(onDelete.preValidation, needsHook && runLast(validateTogether(parts, named))),
    preHandler: actionValidators(operation),
    errorHandler: withQueryIssues(parts, handleError),
    // A host's own @fastify/swagger would show these schemas wrongly.
    schema: { ...schemasOf(parts), hide: true },
    validatorCompiler: compiler,
  } as Partial<RouteOptions>
}
