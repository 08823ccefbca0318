import type { FastifyReply, FastifyRequest, onSendHookHandler } from 'fastify'
import type { SecurityScheme } from '../../../types/openapi.js'
import type { Authenticator } from '../../../types/options.js'
import type { Requirement } from '../../attributes/security-attribute.js'
import { principalKey } from '../../controller/action-context.js'
import type { Settings } from '../../options/settings.js'
import { statusOf } from '../../routing/errors/status-of.js'
import type { Operation } from '../../routing/operation.js'
import { countRejectedRequest } from './rate-limiters.js'
import { RequestError } from './request-error.js'

type AuthenticationHook = (request: FastifyRequest, reply: FastifyReply) => Promise<void>
type WithPrincipal = { [principalKey]?: unknown }

/** One `@ApiSecurity`, ready to run. A request must pass every gate of its action. */
interface Gate {
  /** The `authenticate` functions of its schemes. One that accepts the request is enough. */
  authenticators: Authenticator[]
  scopes: string[]
  /** A request for which none of them gives a principal passes too. */
  optional: boolean
  /** The `WWW-Authenticate` header of its 401. */
  challenges: string
}

/** What authentication gave. It is kept under a symbol, which nothing that a client sends can name. */
export function principalOf(request: FastifyRequest): unknown {
  return (request as WithPrincipal)[principalKey]
}

/**
 * The `onRequest` hook that enforces `@ApiSecurity`.
 * A scheme without an entry in the `authenticate` option lets nobody in.
 */
export function authentication(
  { requirements }: Operation,
  settings: Settings,
): AuthenticationHook | undefined {
  const gates = requirements.flatMap((requirement) => gateFor(requirement, settings) ?? [])
  if (gates.length === 0) return undefined
  return async (request, reply) => {
    const holder = request as WithPrincipal
    for (const gate of gates) {
      try {
        const principal = await pass(gate, request, settings)
        holder[principalKey] ??= principal
      } catch (error) {
        await countRejectedRequest(request, reply)
        const needsChallenge = statusOf(error, settings) === 401 && !reply.hasHeader('www-authenticate')
        if (needsChallenge) reply.header('www-authenticate', gate.challenges)
        throw error
      }
    }
  }
}

/** The `onSend` hook that gives each 401 of a secured action the challenge that HTTP demands, whoever sends it. */
export function challenging({ security }: Operation, settings: Settings): onSendHookHandler | undefined {
  if (security.length === 0) return undefined
  const challenges = challengesOf(
    security.map(({ name }) => name),
    settings,
  )
  return (_request, reply, payload, done) => {
    // Fastify takes the status of a web `Response` only after this hook.
    const status = (payload as Partial<Response> | undefined)?.status ?? reply.statusCode
    if (status === 401 && !reply.hasHeader('www-authenticate')) reply.header('www-authenticate', challenges)
    done()
  }
}

/** There is none if all the schemes are `'external'`, which says that a gateway or a hook checks them. */
function gateFor({ schemes, scopes, optional }: Requirement, settings: Settings): Gate | undefined {
  const { authenticate } = settings
  const entries = schemes.map((name) => (Object.hasOwn(authenticate, name) ? authenticate[name] : undefined))
  if (entries.every((entry) => entry === 'external')) return undefined

  const authenticators = entries.filter((entry) => typeof entry === 'function')
  const isEverySchemeChecked = authenticators.length === schemes.length
  return {
    authenticators,
    scopes,
    optional: optional && isEverySchemeChecked,
    challenges: challengesOf(schemes, settings),
  }
}

function challengesOf(schemes: string[], { security }: Settings): string {
  const challenges = new Set(schemes.map((name) => challengeOf(security[name]!)))
  return [...challenges].join(', ')
}

function challengeOf(scheme: SecurityScheme): string {
  if (scheme.type === 'apiKey') return 'ApiKey'
  if (scheme.type === 'mutualTLS') return 'Mutual'
  // OAuth 2 and OpenID Connect.
  if (scheme.type !== 'http') return 'Bearer'
  const name = scheme.scheme.charAt(0).toUpperCase() + scheme.scheme.slice(1)
  return name === 'Basic' ? 'Basic realm="API", charset="UTF-8"' : name
}

/**
 * The principal from the first scheme that accepts the request. After a 401 or a 403 the next scheme is tried.
 * Any other error, such as that of a lost database, is thrown at once.
 */
async function pass(gate: Gate, request: FastifyRequest, settings: Settings): Promise<unknown> {
  let errorToThrow: unknown
  for (const authenticate of gate.authenticators) {
    try {
      const principal = await authenticate(request, [...gate.scopes])
      if (principal instanceof Error) throw principal
      if (principal) return principal
    } catch (error) {
      const status = statusOf(error, settings)
      if (status !== 401 && status !== 403) throw error
      // A caller who is known but not allowed learns more from the 403 than from another scheme's 401.
      if (!errorToThrow || status === 403) errorToThrow = error
    }
  }
  if (errorToThrow) throw errorToThrow
  if (!gate.optional) throw new RequestError(401, 'Unauthorized')
  return undefined
}
