import type { FastifyReply, FastifyRequest, preValidationHookHandler, RouteOptions } from 'fastify'
import { withMessagesOf } from '../with-messages-of.js'
import { appendHook } from './append-hook.js'
import { partNames, type PartResult, type RequestPart, type RequestParts } from './request-parts.js'
import { schemasOfApp } from './schemas-of-app.js'
import { type RequestVerdict, runSteps, stepsOfParts, type ValidationStep } from './validation-steps.js'

// Fastify's validation step calls one validator for each schema of a route. It gives each only its part of the request,
// stops at the first that fails, and drops what an async one gives. But a 422 lists the issues of every part, cookies
// too. So the route's last validator runs all the steps, on the request that the last hook before it has noted.

type Validator = (raw: unknown) => true | PartResult | Promise<true>

/** The reply to the request that is being validated. Fastify goes from the last hook into its step without a pause. */
let underValidation: FastifyReply | undefined

/** It must be the route's last `preValidation` hook. More than one of it do no harm. */
export const noteRequest: preValidationHookHandler = (_request, reply, done) => {
  underValidation = reply
  try {
    done()
  } finally {
    underValidation = undefined
  }
}

/**
 * Makes a route validate and hydrate `parts`, whose schemas it has, and then run `moreSteps`.
 * It returns whether Fastify's own step will do that.
 */
export function validateRoute(
  route: RouteOptions,
  parts: RequestParts,
  moreSteps: ValidationStep[] = [],
): boolean {
  const steps = [...stepsOfParts(parts), ...moreSteps]
  if (steps.length === 0) return false
  const appSchemas = schemasOfApp(route, parts)
  if (appSchemas) {
    // A route has one validator compiler, and Fastify does not hand out its own for the app's schemas.
    // So they keep Fastify's step to themselves, and ours run just before it.
    route.schema = appSchemas
    appendHook(route, 'preValidation', hookThatRuns(steps))
    return false
  }

  const hasSchema = partNames.some((name) => parts[name])
  // Fastify skips its step on a route with no schema, such as one that only takes a cookie.
  if (!hasSchema) route.schema = { ...route.schema, params: { type: 'object' } }
  const lastName = partNames.findLast((name) => parts[name]) ?? 'params'
  const compile = ({ httpPart }: { httpPart?: string }): Validator => {
    const part = parts[httpPart as keyof RequestParts]
    if (httpPart === lastName) return lastValidator(part, steps)
    if (part) return (raw) => (underValidation ? true : validateAlone(part, raw))
    throw new Error(
      `its ${httpPart} schema comes from a hook that was added after the plugin. Add that hook first.`,
    )
  }
  route.validatorCompiler = compile as RouteOptions['validatorCompiler']
  appendHook(route, 'preValidation', noteRequest)
  return true
}

function lastValidator(part: RequestPart | undefined, steps: ValidationStep[]): Validator {
  return (raw) => {
    const reply = underValidation
    if (!reply) return validateAlone(part, raw)
    underValidation = undefined
    try {
      const verdict = withMessagesOf(reply.request, runSteps, steps, reply.request)
      if (verdict instanceof Promise)
        return verdict.then(rejectIfInvalid, (error) => sendUnexpected(reply, error))
      return verdict ? { error: verdict } : true
    } catch (error) {
      return sendUnexpected(reply, error)
    }
  }
}

/** Outside Fastify's step, as for `request.validateInput(value, 'body')`. */
function validateAlone(part: RequestPart | undefined, raw: unknown): PartResult {
  if (part && !part.isAsync) return part.validate(raw) as PartResult
  throw new Error("This schema can only be run by the route's own validation step")
}

function rejectIfInvalid(verdict: RequestVerdict): true {
  if (verdict) throw verdict
  return true
}

/**
 * For what the app's own code throws, such as a `refine`. Fastify's step would take it for the client's mistake, and a
 * thrown `undefined` for a pass. So the error is sent from here, and the step never ends.
 */
function sendUnexpected(reply: FastifyReply, thrown: unknown): Promise<never> {
  reply.send(
    thrown instanceof Error ? thrown : new Error('A validator has thrown no Error', { cause: thrown }),
  )
  return new Promise(() => {})
}

/** Throws the error, or attaches it, as Fastify's step would. */
function hookThatRuns(steps: ValidationStep[]): (request: FastifyRequest) => Promise<void> {
  return async function validateRequest(request) {
    const error = await withMessagesOf(request, runSteps, steps, request)
    if (!error) return
    if (!request.routeOptions.attachValidation) throw error
    request.validationError = error as never
  }
}
