import type { FastifyInstance, FastifyReply, FastifyRequest, RouteOptions } from 'fastify'
import { changedInternals } from '../../diagnostics/changed-internals.js'
import { warnOnce } from '../../diagnostics/warn-once.js'
import type { Warn } from '../../diagnostics/warnings.js'
import { type Limiter, watchRateLimiters } from '../../fastify-internals/watch-rate-limiters.js'
import { appendHook } from './append-hook.js'

// @fastify/rate-limit adds its hook after a route's own. A request that fails authentication never gets there, so a
// client could guess passwords without limit. These functions run that hook for such a request too.

const limitersKey = Symbol('rate limiters')

/** Marks the options of a route that may refuse a request before its limiter has run. */
export const authenticatesKey = Symbol('authenticates')

/** Notes the plugin's hooks in the `config` of each such route of a scope. */
export function findRateLimiters(scope: FastifyInstance, warn: Warn): void {
  if (!scope.hasPlugin('@fastify/rate-limit')) return
  const isWatched = watchRateLimiters(scope, (route, limiters) => {
    if (!(authenticatesKey in route)) return
    if (!isWatched) route.onRequest = [refuseUncounted]
    else if (limiters.length === 0) reportUnknownLimiter(route)
    route.config = { ...route.config, [limitersKey]: limiters } as never
  })
  if (isWatched) return
  const consequence = 'refused requests cannot be counted, and actions with @ApiSecurity answer 500'
  warn(changedInternals('Fastify', 'the hooks of @fastify/rate-limit', consequence))
}

async function refuseUncounted(): Promise<never> {
  throw new Error('The rate limit could not count a refused request. See FST_PHALCON_CHANGED_INTERNALS.')
}

/** A limiter that the app has added by hand, after authentication, only shows by the header that it sets. */
function reportUnknownLimiter(route: RouteOptions): void {
  const isCounted = (reply: FastifyReply): boolean =>
    reply.hasHeader('x-ratelimit-limit') || reply.hasHeader('ratelimit-limit')
  const countedEarly = new WeakSet<FastifyReply>()
  const noteEarlyCount: RouteOptions['onRequest'] = (_request, reply, done) => {
    if (isCounted(reply)) countedEarly.add(reply)
    done()
  }
  route.onRequest = [noteEarlyCount, route.onRequest ?? []].flat()
  appendHook(route, 'preHandler', (request, reply, done) => {
    const problem =
      'its rate limit runs after authentication, and so does not count refused requests. Give the limit as `config.rateLimit`.'
    if (isCounted(reply) && !countedEarly.has(reply))
      warnOnce(request, 'FST_PHALCON_UNCOUNTED_REFUSAL', problem)
    done()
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
