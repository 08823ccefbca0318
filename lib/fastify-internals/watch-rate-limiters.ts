import type { FastifyInstance, FastifyReply, FastifyRequest, RouteOptions } from 'fastify'
import { hookList } from './hook-list.js'

// @fastify/rate-limit gives a route its limiter in an `onRoute` hook, and tells nobody which function that is.
// A tracer may wrap it a moment later. So it is known by the rule that the plugin documents:
// it is the hook that a route gets, unless its `config.rateLimit` is false.

export type Limiter = (request: FastifyRequest, reply: FastifyReply) => Promise<void>

type OnRoute = (this: FastifyInstance, route: RouteOptions) => void

/** The kinds of hook that the plugin can be told to use. */
const kinds = ['onRequest', 'preParsing', 'preValidation', 'preHandler'] as const

/**
 * Calls `onFound` with the limiters of each route that a scope gets from now on.
 * It returns false if the scope's `onRoute` hooks cannot be watched.
 */
export function watchRateLimiters(
  scope: FastifyInstance,
  onFound: (route: RouteOptions, limiters: Limiter[]) => void,
): boolean {
  const limitersByRoute = new WeakMap<RouteOptions, Set<Limiter>>()
  const known = new WeakSet<Limiter>()

  const watched = (onRoute: OnRoute): OnRoute =>
    function (route) {
      for (const limiter of limitersAddedBy(onRoute.bind(this), route)) known.add(limiter)
      // A HEAD route starts with the arrays of its GET route, and so may have that one's limiter too.
      const present = hooksOf(route).filter((hook) => known.has(hook))
      limitersByRoute.set(route, new Set([...(limitersByRoute.get(route) ?? []), ...present]))
    }

  const list = hookList<OnRoute>(scope, 'onRoute') ?? []
  const count = list.length
  scope.addHook('onRoute', (route) => onFound(route, [...(limitersByRoute.get(route) ?? [])]))
  // A list that has not grown is not the one that Fastify uses.
  if (list.length === count) return false
  list.splice(0, count, ...list.slice(0, count).map(watched))
  return true
}

/** Runs an `onRoute` hook. Only one that asks for `config.rateLimit` is run again, on a copy of the route. */
function limitersAddedBy(onRoute: (route: RouteOptions) => void, route: RouteOptions): Limiter[] {
  const before = hooksOf(route)
  if (!asksForRateLimit(onRoute, route)) return []
  const added = hooksOf(route).filter((hook) => !before.includes(hook))
  if (added.length === 0) return []

  const unlimited = { ...route, config: { ...route.config, rateLimit: false } } as RouteOptions
  for (const kind of kinds) unlimited[kind] = undefined
  onRoute(unlimited)
  return hooksOf(unlimited).length === 0 && hooksOf(route).length > before.length ? added : []
}

/** Runs an `onRoute` hook, and tells whether it has read that option by name. A spread reads all of them. */
function asksForRateLimit(onRoute: (route: RouteOptions) => void, route: RouteOptions): boolean {
  const config = route.config ?? {}
  let hasAsked = false
  let hasListed = false
  const spy = new Proxy(config, {
    get(target, key) {
      if (key === 'rateLimit' && !hasListed) hasAsked = true
      return Reflect.get(target, key)
    },
    ownKeys(target) {
      hasListed = true
      return Reflect.ownKeys(target)
    },
  })
  route.config = spy
  onRoute(route)
  if (route.config === spy) route.config = config
  return hasAsked
}

function hooksOf(route: RouteOptions): Limiter[] {
  return kinds.flatMap((kind) => (route[kind] ?? []) as Limiter | Limiter[])
}
