import type { FastifyInstance, RouteOptions } from 'fastify'
import { andThen, type PartResult, type RequestPart } from './request-parts.js'

const tokenField = '_csrf'

/**
 * @fastify/csrf-protection looks for its token in the body, and its hook may run after validation has dropped or
 * refused that key. So the token is taken out before validation. It is put back as a property that is not
 * enumerable, and so is never stored or sent back.
 */
export function keepCsrfToken(scope: FastifyInstance, route: RouteOptions, bodyPart: RequestPart): void {
  if (needsToKeepToken(scope, bodyPart)) return validateWithoutToken(bodyPart)

  // The CSRF plugin may be registered after this one. Fastify compiles schemas once all plugins have loaded.
  const compile = route.validatorCompiler
  if (!compile) return
  route.validatorCompiler = (definition) => {
    if (definition.httpPart === 'body' && needsToKeepToken(scope, bodyPart)) validateWithoutToken(bodyPart)
    return compile(definition)
  }
}

/** A body that declares `_csrf` keeps it by itself, and one that is not parsed has no fields. */
function needsToKeepToken(scope: FastifyInstance, bodyPart: RequestPart): boolean {
  if (!scope.hasDecorator('csrfProtection')) return false
  return bodyPart.declares?.(tokenField) === false
}

function validateWithoutToken(bodyPart: RequestPart): void {
  const { validate } = bodyPart
  bodyPart.validate = (body) => {
    if (!isObject(body) || !Object.hasOwn(body, tokenField)) return validate(body)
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
