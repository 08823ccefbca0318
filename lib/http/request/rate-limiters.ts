import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify'
import { warnOnce } from '../../diagnostics/warn-once.js'

type Limiter = (request: FastifyRequest, reply: FastifyReply) => Promise<void>

const limitersKey = Symbol('rate limiters')
const stages = ['onRequest', 'preParsing', 'preValidation', 'preHandler'] as const

/**
 * @fastify/rate-limit adds its hook after a route's own, where a refused request never gets to. This finds that
 * hook on the routes of a scope, by the code that it shares with every other hook that the plugin makes.
 */
export function findRateLimiters(scope: FastifyInstance): void {
  const { rateLimit } = scope as { rateLimit?: () => Limiter }
  if (!scope.hasPlugin('@fastify/rate-limit') || typeof rateLimit !== 'function') return
  const code = String(rateLimit.call(scope))
  scope.addHook('onRoute', (route) => {
    const hooks: unknown[] = stages.flatMap((stage) => route[stage] as unknown)
    route.config = { ...route.config, [limitersKey]: hooks.filter((hook) => String(hook) === code) } as never
  })
}

/** Counts a refused request, and throws the limiter's own error once there are too many. */
export async function countRejectedRequest(request: FastifyRequest, reply: FastifyReply): Promise<void> {
  const { [limitersKey]: limiters = [] } = request.routeOptions.config as { [limitersKey]?: Limiter[] }
  try {
    for (const limit of limiters) await limit(request, reply)
  } catch (error) {
    // That is how a key generator fails which reads the user that there is not.
    if (!(error instanceof TypeError)) throw error
    const problem = `a refused request was not counted, since the rate limit failed (${error.message}). Let its keyGenerator fall back on request.ip.`
    warnOnce(request, 'FST_PHALCON_UNCOUNTED_REFUSAL', problem)
  }
}
