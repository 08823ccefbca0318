import type { FastifyRequest, FastifySchema, FastifySchemaCompiler } from 'fastify'
import { type ErrorHandler, RequestError, validationFailed } from './request-error.js'
import type { PartResult, RequestPart, RequestParts } from './request-parts.js'
import { coversAllParts } from './validate-together.js'

// The route options with which Fastify's own validation step runs the parts of a request.

/** For the option `schema`. Fastify only validates a part that has a schema. */
export function schemasOf(parts: RequestParts): FastifySchema {
  return Object.fromEntries(Object.entries(parts).map(([name, { schema }]) => [name, schema]))
}

/** For the option `validatorCompiler`. It ignores the schema that it is given, since each part has its own function. */
export function validatorCompiler(parts: RequestParts): FastifySchemaCompiler<unknown> {
  return ({ httpPart }) => parts[httpPart as keyof RequestParts]!.validate as (raw: unknown) => PartResult
}

/**
 * For the option `errorHandler`. Fastify stops at an invalid body and never gets to the query string,
 * but a 422 lists every issue. So this adds those of the query string before it calls `handle`.
 */
export function withQueryIssues({ body, querystring }: RequestParts, handle: ErrorHandler): ErrorHandler {
  if (!body || !querystring) return handle
  return (error, request, reply) => {
    if (!hasStoppedAtBody(error)) return handle(error, request, reply)
    return handle(addQueryIssues(error, querystring, request), request, reply)
  }
}

function hasStoppedAtBody(error: unknown): error is RequestError {
  if (!(error instanceof RequestError) || coversAllParts(error)) return false
  return (error as { validationContext?: string }).validationContext === 'body'
}

function addQueryIssues(
  error: RequestError,
  querystring: RequestPart,
  request: FastifyRequest,
): RequestError {
  // Fastify's own step only runs parts that are synchronous.
  const result = querystring.validate(request.query) as PartResult
  if (!('error' in result)) return error
  return validationFailed([...error.issues!, ...result.error.issues!])
}
