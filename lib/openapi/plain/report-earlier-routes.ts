import type { FastifyInstance, HTTPMethods } from 'fastify'
import type { Warn } from '../../diagnostics/warnings.js'
import { hides } from './plain-route.js'

/** What Fastify keeps in its router for a route. */
interface RouteContext {
  server?: FastifyInstance
  schema?: object
  config?: { url?: string }
}

const mostNamed = 10

/** Fastify lists its routes only as text, and lets its printer ask about each of them on the way. */
function contextsOf(app: FastifyInstance, method: HTTPMethods): RouteContext[] {
  const contexts: RouteContext[] = []
  const collect = ({ store }: { store?: RouteContext }): object => {
    if (store) contexts.push(store)
    return {}
  }
  const options = { method, includeMeta: true }
  app.printRoutes(Object.defineProperty(options, 'buildPrettyMeta', { get: () => collect, set() {} }))
  return contexts
}

/** Warns of the routes that the document would have, had they been added after the plugin. */
export function reportEarlierRoutes(app: FastifyInstance, warn: Warn): void {
  const isOurs = ({ server }: RouteContext): boolean =>
    server !== undefined &&
    (server === app || Object.prototype.isPrototypeOf.call(app, server)) &&
    !server.hasDecorator('openapi')
  const routes = (['GET', 'POST', 'PUT', 'PATCH', 'DELETE'] as const).flatMap((method) =>
    contextsOf(app, method)
      .filter((context) => isOurs(context) && !hides(context.schema))
      .map(({ config }) => `${method} ${config?.url}`),
  )
  const names = [...new Set(routes)]
  if (names.length === 0) return
  const more = names.length > mostNamed ? ` and ${names.length - mostNamed} more` : ''
  warn({
    code: 'UNDOCUMENTED_ROUTE',
    place: names.slice(0, mostNamed).join(', ') + more,
    problem: 'added before the plugin had loaded, and so left out of the document.',
    fix: 'Add routes after `await app.register(phalconStyleOpenApi, …)`, or give them `schema: { hide: true }`.',
  })
}
