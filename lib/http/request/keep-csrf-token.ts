import type { FastifyRequest } from 'fastify'
import { andThen, type PartResult, type RequestPart } from './request-parts.js'

const tokenField = '_csrf'

/**
 * The function that validates a request's body.
 *
 * @fastify/csrf-protection looks for its token in the body, and its hook may run after validation has dropped or
 * refused that key. So the token is taken out before validation. It is put back as a property that is not
 * enumerable, and so is never stored or sent back.
 */
export function keepingCsrfToken({
  validate,
  declares,
}: RequestPart): (request: FastifyRequest) => PartResult | Promise<PartResult> {
  return (request) => {
    // Like Fastify, it passes null for a missing body.
    const body = request.body ?? null
    if (!isObject(body) || !Object.hasOwn(body, tokenField)) return validate(body)
    // A body that declares `_csrf` keeps it by itself, and one that is not parsed has no fields.
    const wouldLoseToken = declares?.(tokenField) === false
    if (!wouldLoseToken || !request.server.hasDecorator('csrfProtection')) return validate(body)

    const { [tokenField]: token, ...fields } = body
    return andThen(validate(fields), (result) => withToken(result, token))
  }
}

function withToken(result: PartResult, token: unknown): PartResult {
  if ('value' in result && isObject(result.value))
    Reflect.defineProperty(result.value, tokenField, { value: token })
  return result
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null
}
