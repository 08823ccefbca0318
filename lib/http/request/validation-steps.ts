import type { FastifyRequest } from 'fastify'
import { isCutShort } from './body/has-content.js'
import { keepingCsrfToken } from './keep-csrf-token.js'
import { RequestError, validationFailed } from './request-error.js'
import { issuesIn, partNames, type PartResult, type RequestParts } from './request-parts.js'
import { refuseBadEscapes } from './text/bad-escapes.js'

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

/** The error that lists every issue of a request, or undefined for a valid one. */
export type RequestVerdict = RequestError | undefined

/** A step for each part that Fastify has a schema for, in Fastify's order. */
export function stepsOfParts({ params, body, querystring, headers }: RequestParts): ValidationStep[] {
  const validateBody = body && keepingCsrfToken(body)
  const steps: Record<keyof RequestParts, Omit<ValidationStep, 'context'> | undefined> = {
    params: params && {
      run: (request) => params.validate(request.params),
      keep: (request, value) => (request.params = value),
    },
    body: validateBody && {
      run: (request) => (isCutShort(request) ? cutShort() : validateBody(request)),
      keep: (request, value) => (request.body = value),
    },
    querystring: querystring && {
      run: (request) => refuseBadEscapes(request, querystring) ?? querystring.validate(request.query),
      keep: (request, value) => (request.query = value),
    },
    headers: headers && {
      run: (request) => headers.validate(request.headers),
      keep: (request, value) => (request.headers = value as FastifyRequest['headers']),
    },
  }
  return partNames.flatMap((context) => (steps[context] ? [{ context, ...steps[context] }] : []))
}

function cutShort(): PartResult {
  return { error: new RequestError(400, 'The body is incomplete', []) }
}

/** Runs the steps from the index `start` on, and hydrates the request. It stays synchronous for as long as they do. */
export function runSteps(
  steps: ValidationStep[],
  request: FastifyRequest,
  start = 0,
  failed: FailedStep[] = [],
): RequestVerdict | Promise<RequestVerdict> {
  // An invalid path is a 404, whatever the other parts are like.
  for (let index = start; index < steps.length && failed[0]?.context !== 'params'; index++) {
    const step = steps[index]!
    const result = step.run(request)
    if (result instanceof Promise) {
      return result.then((awaited) => {
        noteResult(step, awaited, request, failed)
        return runSteps(steps, request, index + 1, failed)
      })
    }
    noteResult(step, result, request, failed)
  }
  return failed.length === 0 ? undefined : errorOf(failed)
}

function noteResult(
  step: ValidationStep,
  result: PartResult,
  request: FastifyRequest,
  failed: FailedStep[],
): void {
  if ('value' in result) step.keep(request, result.value)
  else failed.push({ error: result.error, context: step.context })
}

function errorOf(failed: FailedStep[]): RequestError {
  // A part that cannot be read at all is a 400, and has no issues to list beside the others'.
  const unreadable = failed.find(({ error }) => error.statusCode === 400)
  const first = unreadable ?? failed[0]!
  const error = unreadable || failed.length === 1 ? first.error : validationFailed(issuesIn(failed))
  return Object.assign(error, { code: 'FST_ERR_VALIDATION', validationContext: first.context })
}
