import type { FastifyInstance, HTTPMethods } from 'fastify'

/** What Fastify keeps in its router for a route. */
export interface RouteContext {
  server: FastifyInstance
  schema?: object
  config: { url: string }
}

/**
 * The routes of one method that the app has so far, or undefined if it has some that cannot be read.
 * Fastify lists its routes only as text, and lets its printer ask about each of them on the way.
 */
export function routeContexts(app: FastifyInstance, method: HTTPMethods): RouteContext[] | undefined {
  const contexts: Partial<RouteContext>[] = []
  const collect = ({ store }: { store?: RouteContext }): object => {
    contexts.push(store ?? {})
    return {}
  }
  const options = { method, includeMeta: true }
  const text = app.printRoutes(
    Object.defineProperty(options, 'buildPrettyMeta', { get: () => collect, set() {} }),
  )
  const wasNotAsked = contexts.length === 0 && text.includes(`(${method}`)
  if (wasNotAsked || !contexts.every(isComplete)) return undefined
  return contexts
}

function isComplete(context: Partial<RouteContext>): context is RouteContext {
  return context.server !== undefined && context.config?.url !== undefined
}
