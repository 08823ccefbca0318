import type { FastifyReply, FastifyRequest } from 'fastify'
import type { SecurityScheme } from '../../../types/openapi.js'
import type { Authenticator } from '../../../types/options.js'
import { principalKey } from '../../controller/action-context.js'
import type { Settings } from '../../options/settings.js'
import type { Operation } from '../../routing/operation.js'
import { countRejectedRequest } from './rate-limiters.js'
import { statusOf } from '../../routing/errors/status-of.js'
import { RequestError } from './request-error.js'

function challenge(scheme: SecurityScheme): string {
  if (scheme.type === 'apiKey') return 'ApiKey'
  if (scheme.type === 'mutualTLS') return 'Mutual'
  if (scheme.type !== 'http') return 'Bearer'
  const name = scheme.scheme.charAt(0).toUpperCase() + scheme.scheme.slice(1)
  return name === 'Basic' ? 'Basic realm="API", charset="UTF-8"' : name
}

type Hook = (request: FastifyRequest, reply: FastifyReply) => Promise<void>
type WithPrincipal = { [principalKey]?: unknown }

/** One `@ApiSecurity`, ready to run. */
interface Gate {
  checks: Authenticator[]
  scopes: string[]
  optional: boolean
  challenges: string
}

const unauthorized = (): RequestError => new RequestError(401, 'Unauthorized')

/** What authentication gave. It is kept under a symbol, which nothing that a client sends can name. */
export function principalOf(request: FastifyRequest): unknown {
  return (request as WithPrincipal)[principalKey]
}

/** The hook that enforces `@ApiSecurity`. A scheme that nothing checks lets nobody in. */
export function authentication({ requirements }: Operation, settings: Settings): Hook | undefined {
  const { authenticate, security } = settings
  const gates = requirements.flatMap(({ schemes, scopes, optional }): Gate[] => {
    const entries = schemes.map((name) =>
      Object.hasOwn(authenticate, name) ? authenticate[name] : undefined,
    )
    if (entries.every((entry) => entry === 'external')) return []
    const checks = entries.filter((entry) => typeof entry === 'function')
    const challenges = [...new Set(schemes.map((name) => challenge(security[name]!)))].join(', ')
    return [{ checks, scopes, challenges, optional: optional && checks.length === schemes.length }]
  })
  if (gates.length === 0) return undefined
  return async (request, reply) => {
    for (const gate of gates) {
      try {
        const principal = await pass(gate, request, settings)
        ;(request as WithPrincipal)[principalKey] ??= principal
      } catch (error) {
        await countRejectedRequest(request, reply)
        if (statusOf(error, settings) === 401 && !reply.hasHeader('www-authenticate'))
          reply.header('www-authenticate', gate.challenges)
        throw error
      }
    }
  }
}

/** The principal from the first scheme that accepts the request. Only a plain refusal lets the next one try. */
async function pass(gate: Gate, request: FastifyRequest, settings: Settings): Promise<unknown> {
  let refusal: unknown
  for (const check of gate.checks) {
    try {
      const principal = await check(request, [...gate.scopes])
      if (principal instanceof Error) throw principal
      if (principal) return principal
    } catch (error) {
      const status = statusOf(error, settings)
      if (status !== 401 && status !== 403) throw error
      // A caller who is known but not allowed learns more from the 403.
      if (!refusal || status === 403) refusal = error
    }
  }
  if (refusal || !gate.optional) throw refusal ?? unauthorized()
  return undefined
}
