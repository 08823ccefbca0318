import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify'
import { warnOnce } from '../../diagnostics/warn-once.js'

// @fastify/rate-limit adds its hook after a route's own. A request that fails authentication never gets there, so a
// client could guess passwords without limit. These functions run that hook for such a request too.

type Limiter = (request: FastifyRequest, reply: FastifyReply) => Promise<void>

const limitersKey = Symbol('rate limiters')

/** The hooks that the plugin can be told to use. */
const hookNames = ['onRequest', 'preParsing', 'preValidation', 'preHandler'] as const

/**
 * Notes the plugin's hooks in the `config` of each route of a scope.
 * They are known by their source text, which all of them share.
 */
export function findRateLimiters(scope: FastifyInstance): void {
  const { rateLimit } = scope as { rateLimit?: () => Limiter }
  if (!scope.hasPlugin('@fastify/rate-limit') || typeof rateLimit !== 'function') return
  const limiterSource = String(rateLimit.call(scope))
  scope.addHook('onRoute', (route) => {
    const hooks: unknown[] = hookNames.flatMap((name) => route[name] as unknown)
    const limiters = hooks.filter((hook) => String(hook) === limiterSource)
    route.config = { ...route.config, [limitersKey]: limiters } as never
  })
}

/** Counts a request that has failed authentication, and throws the limiter's own error once there are too many. */
export async function countRejectedRequest(request: FastifyRequest, reply: FastifyReply): Promise<void> {
  const { [limitersKey]: limiters = [] } = request.routeOptions.config as { [limitersKey]?: Limiter[] }
  try {
    for (const limit of limiters) await limit(request, reply)
  } catch (error) {
    // A `keyGenerator` that reads `request.user.id` throws a TypeError here, where there is no user.
    if (!(error instanceof TypeError)) throw error
    const problem = `a refused request was not counted, since the rate limit failed (${error.message}). Let its keyGenerator fall back on request.ip.`
    warnOnce(request, 'FST_PHALCON_UNCOUNTED_REFUSAL', problem)
  }
}
