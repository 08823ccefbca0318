import type { FastifyInstance } from 'fastify'
import { andThen, type RequestPart } from './request-parts.js'

const tokenField = '_csrf'

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null

/**
 * @fastify/csrf-protection looks for its token in the body, and its hook may run after validation. The token is not
 * judged as a field, and stays on the body as a property that is not listed, so it is never stored or sent back.
 */
export function keepCsrfToken(scope: FastifyInstance, part: RequestPart): void {
  if (!scope.hasDecorator('csrfProtection') || part.declares?.(tokenField) !== false) return
  const { validate } = part
  part.validate = (raw) => {
    if (!isObject(raw) || !Object.hasOwn(raw, tokenField)) return validate(raw)
    const { [tokenField]: token, ...fields } = raw
    return andThen(validate(fields), (outcome) => {
      if ('value' in outcome && isObject(outcome.value))
        Reflect.defineProperty(outcome.value, tokenField, { value: token })
      return outcome
    })
  }
}
