import type { FastifyInstance, RouteOptions } from 'fastify'
import { adoptRoute, dtoShapesOf, partSchemas } from '../../http/dto-route.js'
import type { Settings } from '../../options/settings.js'
import type { PlainRoute } from './describe-plain-route.js'

/** The routes that the app adds from now on. Those that use `app.schemaOf` get its validation. */
export function watchPlainRoutes(app: FastifyInstance, settings: Settings): PlainRoute[] {
  const routes: PlainRoute[] = []
  const getHandlers = new WeakSet<RouteOptions['handler']>()
  app.addHook('onRoute', function collect(route) {
    const schema = partSchemas(route) as PlainRoute['schema']
    const dtos = dtoShapesOf(route, settings)
    if (Object.keys(dtos).length > 0) adoptRoute(route, dtos, settings)
    const methods = [route.method].flat()
    if (methods.includes('GET')) getHandlers.add(route.handler)
    // Fastify adds a HEAD route for each GET.
    const isImplied = route.method === 'HEAD' && getHandlers.has(route.handler)
    if (schema.hide || isImplied) return
    routes.push({ methods, url: route.url, schema, dtos, sharedSchemas: () => this.getSchemas() })
  })
  return routes
}
