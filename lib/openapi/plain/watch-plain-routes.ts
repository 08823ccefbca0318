import type { FastifyInstance, RouteOptions } from 'fastify'
import { adoptRoute, dtoShapesOf, partSchemas } from '../../http/dto-route.js'
import type { Settings } from '../../options/settings.js'
import { audienceKey, hides, type PlainRoute } from './plain-route.js'
import { reportUnreadSchemas } from './standard-json.js'

/** The routes that the app adds from now on. Those that use `app.schemaOf` get its validation. */
export function watchPlainRoutes(app: FastifyInstance, settings: Settings): PlainRoute[] {
  const routes: PlainRoute[] = []
  let lastGet: string | undefined
  app.addHook('onRoute', function collect(route) {
    const { url, constraints, links } = route as RouteOptions & Pick<PlainRoute, 'links'>
    const schema = partSchemas(route) as PlainRoute['schema']
    const dtos = dtoShapesOf(route, settings)
    const hasErrorHandler = route.errorHandler !== undefined
    if (Object.keys(dtos).length > 0) adoptRoute(this, route, dtos, settings)
    if (isImpliedHead(route, lastGet)) return
    const methods = [route.method].flat()
    lastGet = methods.includes('GET') ? url : undefined
    if (hides(schema)) return
    reportUnreadSchemas(schema, `${methods.join(', ')} ${url}`, settings.warn)
    routes.push({
      methods,
      url,
      schema,
      dtos,
      constraints,
      links,
      hasErrorHandler,
      isHidden: () => hides(route.schema),
      audience: () => (route.schema as PlainRoute['schema'] | undefined)?.[audienceKey],
      sharedSchemas: () => this.getSchemas(),
    })
  })
  return routes
}

/** Fastify adds a HEAD route right after each GET. Its earlier releases do not mark it. */
function isImpliedHead(route: RouteOptions & { isGeneratedHeadRoute?: boolean }, lastGet?: string): boolean {
  return (
    route.isGeneratedHeadRoute ?? (route.method === 'HEAD' && [lastGet, `${lastGet}/`].includes(route.url))
  )
}
