import type { FastifyRequest, FastifySchema, FastifySchemaCompiler } from 'fastify'
import type { Issue } from '../../codec/input/issues.js'
import { runValidators } from '../../codec/input/run-validators.js'
import { type ErrorHandler, RequestError, validationFailed } from './request-error.js'
import type { RequestPart } from './request-parts.js'

export type Parts = Partial<Record<'params' | 'querystring' | 'body' | 'headers', RequestPart>>

export function schemasOf(parts: Parts): FastifySchema {
  return Object.fromEntries(Object.entries(parts).map(([name, { schema }]) => [name, schema]))
}

export function validatorCompiler(parts: Parts): FastifySchemaCompiler<unknown> {
  return ({ httpPart }) => parts[httpPart as keyof Parts]!.validate
}

/** Fastify stops at the first part that fails, but a 422 lists every error. */
export function withQueryIssues({ body, querystring }: Parts, handle: ErrorHandler): ErrorHandler {
  if (!body || !querystring) return handle
  return (error, request, reply) => {
    const isOfBody =
      error instanceof RequestError && (error as { validationContext?: string }).validationContext === 'body'
    const outcome = isOfBody && querystring.validate(request.query)
    const all =
      outcome && 'error' in outcome && validationFailed([...error.issues!, ...outcome.error.issues!])
    handle(all || error, request, reply)
  }
}

/** The hook that runs validators, once every schema has passed. */
export function validatorsHook(
  valuesOf: (request: FastifyRequest) => unknown[],
): (request: FastifyRequest) => Promise<void> {
  return async (request) => {
    const issues: Issue[] = []
    for (const value of valuesOf(request)) await runValidators(value, issues)
    if (issues.length > 0) throw validationFailed(issues)
  }
}
