import type { FastifyInstance } from 'fastify'
import { changedInternals } from '../../diagnostics/changed-internals.js'
import type { Warn } from '../../diagnostics/warnings.js'
import { type RouteContext, routeContexts } from '../../fastify-internals/route-contexts.js'
import { hides } from './plain-route.js'

const mostNamed = 10

/** Warns of the routes that the document would have, had they been added after the plugin. */
export function reportEarlierRoutes(app: FastifyInstance, warn: Warn): void {
  const isOurs = ({ server }: RouteContext): boolean =>
    (server === app || Object.prototype.isPrototypeOf.call(app, server)) && !server.hasDecorator('openapi')
  const routes = (['GET', 'POST', 'PUT', 'PATCH', 'DELETE'] as const).flatMap((method) => {
    const contexts = routeContexts(app, method)
    if (!contexts)
      warn(changedInternals('Fastify', 'its list of routes', 'those that the document lacks are not named'))
    const missing = (contexts ?? []).filter((context) => isOurs(context) && !hides(context.schema))
    return missing.map(({ config }) => `${method} ${config.url}`)
  })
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
