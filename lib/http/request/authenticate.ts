import type { FastifyReply, FastifyRequest } from 'fastify'
import type { SecurityScheme } from '../../../types/openapi.js'
import { principalKey } from '../../controller/action-context.js'
import type { Settings } from '../../options/settings.js'
import type { Operation } from '../../routing/operation.js'
import { RequestError } from './request-error.js'

function challenge(scheme: SecurityScheme): string {
  if (scheme.type === 'apiKey') return 'ApiKey'
  if (scheme.type === 'mutualTLS') return 'Mutual'
  if (scheme.type !== 'http') return 'Bearer'
  const name = scheme.scheme.charAt(0).toUpperCase() + scheme.scheme.slice(1)
  return name === 'Basic' ? 'Basic realm="API", charset="UTF-8"' : name
}

type Hook = (request: FastifyRequest, reply: FastifyReply) => Promise<void>

/** The hook that enforces `@ApiSecurity`. A scheme that nothing checks lets nobody in. */
export function authentication({ security }: Operation, settings: Settings): Hook | undefined {
  const checks = security.flatMap(({ name, scopes }) => {
    const check = Object.hasOwn(settings.authenticate, name) ? settings.authenticate[name] : undefined
    return check === 'external' ? [] : [{ check, scopes, header: challenge(settings.security[name]!) }]
  })
  if (checks.length === 0) return undefined
  return async (request, reply) => {
    for (const { check, scopes, header } of checks) {
      try {
        const principal = await check?.(request, [...scopes])
        if (!principal) throw new RequestError(401, 'Unauthorized')
        ;(request as { [principalKey]?: unknown })[principalKey] ??= principal
      } catch (error) {
        const isRefusal = (error as { statusCode?: number } | undefined)?.statusCode === 401
        if (isRefusal && !reply.hasHeader('www-authenticate')) reply.header('www-authenticate', header)
        throw error
      }
    }
  }
}
