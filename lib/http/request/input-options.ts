import type { RouteOptions } from 'fastify'
import type { Operation } from '../../routing/operation.js'
import { actionParts, namedSteps } from './action-parts.js'
import { actionValidators } from './action-validators.js'
import { checkBodyHeaders, isPlainJson } from './body/check-body-headers.js'
import { ignoreEmptyBody } from './body/json-parser.js'
import { refuseDeleteBody } from './body/refuse-delete-body.js'
import { runLast, validationByCompiler } from './finish-route.js'
import type { ErrorHandler } from './request-error.js'
import { hasAsyncPart } from './request-parts.js'
import { validateTogether } from './validate-together.js'
import { schemasOf, validatorCompiler, withQueryIssues } from './validation-options.js'

/** The route options that read and check the request of an action. A route only gets the hooks that it needs. */
export function inputOptions(operation: Operation, handleError: ErrorHandler): Partial<RouteOptions> {
  const { method, body } = operation
  const parts = actionParts(operation)
  const headerAndCookieSteps = namedSteps(operation)
  // Fastify's own validation step is quicker than a hook, but can neither wait nor run further steps.
  const usesHook = headerAndCookieSteps.length > 0 || hasAsyncPart(parts)
  const compiler = usesHook ? acceptingCompiler() : validatorCompiler(parts)
  validationByCompiler.set(compiler, { parts, usesHook })

  const preParsing: unknown[] = []
  const preValidation: unknown[] = []
  const mayLackBody = method !== 'GET' && body?.absent !== 'required'
  if (mayLackBody) preParsing.push(ignoreEmptyBody)
  const deleteHooks = refuseDeleteBody(operation)
  if (deleteHooks) {
    preParsing.push(deleteHooks.preParsing)
    preValidation.push(deleteHooks.preValidation)
  }
  if (body && !isPlainJson(body)) preParsing.push(runLast(checkBodyHeaders(body)))
  if (usesHook) preValidation.push(runLast(validateTogether(parts, headerAndCookieSteps)))

  return {
    preParsing: unlessEmpty(preParsing),
    preValidation: unlessEmpty(preValidation),
    preHandler: actionValidators(operation),
    errorHandler: withQueryIssues(parts, handleError),
    // The app's own @fastify/swagger would show these schemas wrongly.
    schema: { ...schemasOf(parts), hide: true },
    validatorCompiler: compiler,
  } as Partial<RouteOptions>
}

/**
 * A compiler whose validators accept anything.
 * Each route needs its own, since `validationByCompiler` knows the route by it.
 */
function acceptingCompiler(): () => () => boolean {
  return () => () => true
}

function unlessEmpty(hooks: unknown[]): unknown[] | undefined {
  return hooks.length > 0 ? hooks : undefined
}
