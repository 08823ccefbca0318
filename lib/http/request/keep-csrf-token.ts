import type { FastifyInstance, RouteOptions } from 'fastify'
import { andThen, type RequestPart } from './request-parts.js'

const tokenField = '_csrf'

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null

/**
 * @fastify/csrf-protection looks for its token in the body, and its hook may run after validation. The token is not
 * judged as a field, and stays on the body as a property that is not listed, so it is never stored or sent back.
 */
export function keepCsrfToken(scope: FastifyInstance, route: RouteOptions, part: RequestPart): void {
  const isWanted = (): boolean =>
    scope.hasDecorator('csrfProtection') && part.declares?.(tokenField) === false
  const compile = route.validatorCompiler
  if (isWanted()) return setAside(part)
  // Schemas are compiled once all plugins have loaded, those that come after this one too.
  route.validatorCompiler &&= (definition) => {
    if (definition.httpPart === 'body' && isWanted()) setAside(part)
    return compile!(definition)
  }
}

function setAside(part: RequestPart): void {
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
