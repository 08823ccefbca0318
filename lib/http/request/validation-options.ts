import type { FastifyRequest, FastifySchema, FastifySchemaCompiler } from 'fastify'
import type { Issue } from '../../codec/input/issues.js'
import { runValidators } from '../../codec/input/run-validators.js'
import { type ErrorHandler, RequestError, validationFailed } from './request-error.js'
import { issuesIn, type PartResult, type RequestPart } from './request-parts.js'

/** In the order in which Fastify checks them. */
export const partNames = ['params', 'body', 'querystring', 'headers'] as const

export type RequestParts = Partial<Record<(typeof partNames)[number], RequestPart>>

export function schemasOf(parts: RequestParts): FastifySchema {
  return Object.fromEntries(Object.entries(parts).map(([name, { schema }]) => [name, schema]))
}

/** Such parts need `validateTogether`. */
export function someMayWait(parts: RequestParts): boolean {
  return Object.values(parts).some(({ isAsync }) => isAsync)
}

export function validatorCompiler(parts: RequestParts): FastifySchemaCompiler<unknown> {
  return ({ httpPart }) => parts[httpPart as keyof RequestParts]!.validate as (raw: unknown) => PartResult
}

/** Fastify stops at the first part that fails, but a 422 lists every error. */
export function withQueryIssues({ body, querystring }: RequestParts, handle: ErrorHandler): ErrorHandler {
  if (!body || !querystring) return handle
  return (error, request, reply) => {
    const lacksQuery =
      error instanceof RequestError &&
      !complete.has(error) &&
      (error as { validationContext?: string }).validationContext === 'body'
    const more = lacksQuery ? issuesIn([querystring.validate(request.query) as PartResult]) : []
    return handle(
      lacksQuery && more.length > 0 ? validationFailed([...error.issues!, ...more]) : error,
      request,
      reply,
    )
  }
}

/** One check of `validateTogether`. */
export interface ValidationStep {
  context: keyof RequestParts
  run(request: FastifyRequest): PartResult | Promise<PartResult>
  keep(request: FastifyRequest, value: unknown): void
}

/** The errors that list the issues of all parts. */
const complete = new WeakSet<Error>()

/** A `preValidation` hook that does what Fastify's own step cannot: wait, and check more than its four parts. */
export function validateTogether(
  parts: RequestParts,
  more: ValidationStep[] = [],
): (request: FastifyRequest) => Promise<void> {
  const own = partNames.flatMap((context): ValidationStep[] => {
    const key = context === 'querystring' ? 'query' : (context as 'body')
    const part = parts[context]
    if (!part) return []
    return [
      {
        context,
        run: (request) => part.validate(request[key] ?? null),
        keep: (request, value) => (request[key] = value),
      },
    ]
  })
  const steps = [...own, ...more]
  return async (request) => {
    const failures: { error: RequestError; context: string }[] = []
    for (const { context, run, keep } of steps) {
      const pending = run(request)
      const outcome = pending instanceof Promise ? await pending : pending
      if ('value' in outcome) keep(request, outcome.value)
      else failures.push({ error: outcome.error, context })
      if (failures[0]?.context === 'params') break
    }
    const [first] = failures
    if (!first) return
    const error = failures.length === 1 ? first.error : validationFailed(issuesIn(failures))
    complete.add(Object.assign(error, { code: 'FST_ERR_VALIDATION', validationContext: first.context }))
    if (!request.routeOptions.attachValidation) throw error
    request.validationError = error as never
  }
}

/** The hook that runs validators, once every schema has passed. */
export function validatorsHook(
  valuesOf: (request: FastifyRequest) => unknown[],
  moreIssues?: (request: FastifyRequest) => Promise<Issue[]>,
): (request: FastifyRequest) => Promise<void> {
  return async (request) => {
    const issues: Issue[] = []
    for (const value of valuesOf(request)) await runValidators(value, issues)
    if (moreIssues) issues.push(...(await moreIssues(request)))
    if (issues.length > 0) throw validationFailed(issues)
  }
}
