import type { FastifyRequest } from 'fastify'
import { type RequestError, validationFailed } from './request-error.js'
import { issuesIn, partNames, type PartResult, type RequestPart, type RequestParts } from './request-parts.js'

/** Validates one part of a request, or one group of its headers or cookies. */
export interface ValidationStep {
  /** The `validationContext` of its error. */
  context: keyof RequestParts
  run(request: FastifyRequest): PartResult | Promise<PartResult>
  /** Puts the hydrated value where the action finds it. */
  keep(request: FastifyRequest, value: unknown): void
}

interface FailedStep {
  error: RequestError
  context: keyof RequestParts
}

const errorsOfAllParts = new WeakSet<Error>()

/** Whether an error comes from `validateTogether`, and so has the issues of every part. */
export function coversAllParts(error: Error): boolean {
  return errorsOfAllParts.has(error)
}

/**
 * A `preValidation` hook that takes the place of Fastify's own validation step. That step cannot wait for a schema
 * library, and knows nothing of `moreSteps`, such as cookies. The error is thrown or attached as Fastify's would be.
 */
export function validateTogether(
  parts: RequestParts,
  moreSteps: ValidationStep[] = [],
): (request: FastifyRequest) => Promise<void> {
  const partSteps = partNames.filter((name) => parts[name]).map((name) => stepOfPart(name, parts[name]!))
  const steps = [...partSteps, ...moreSteps]
  return async (request) => {
    const failed: FailedStep[] = []
    for (const { context, run, keep } of steps) {
      const pending = run(request)
      const result = pending instanceof Promise ? await pending : pending
      if ('value' in result) {
        keep(request, result.value)
        continue
      }
      failed.push({ error: result.error, context })
      // An invalid path is a 404, whatever the other parts are like.
      if (context === 'params') break
    }
    if (failed.length === 0) return
    const error = errorOf(failed)
    if (!request.routeOptions.attachValidation) throw error
    request.validationError = error as never
  }
}

function stepOfPart(context: keyof RequestParts, part: RequestPart): ValidationStep {
  // The cast only lets `keep` assign any value.
  const property = (context === 'querystring' ? 'query' : context) as 'body'
  return {
    context,
    // Like Fastify, it passes null for a missing part.
    run: (request) => part.validate(request[property] ?? null),
    keep(request, value) {
      request[property] = value
    },
  }
}

function errorOf(failed: FailedStep[]): RequestError {
  const first = failed[0]!
  const error = failed.length === 1 ? first.error : validationFailed(issuesIn(failed))
  Object.assign(error, { code: 'FST_ERR_VALIDATION', validationContext: first.context })
  errorsOfAllParts.add(error)
  return error
}
