import type { FastifyInstance } from 'fastify'
import type { OpenApiDocument } from '../../../types/openapi.js'
import { CommandError } from '../command-error.js'
import { inspectApp, type SeenRoute } from '../inspect-app.js'

/** The main document of the app that a module makes, or that of one of its audiences. */
export function documentOfApp(module: string, audience: string | undefined): Promise<OpenApiDocument> {
  return inspectApp(module, (app, routes) => {
    const openapi = findOpenapi(app, routes)
    try {
      return openapi(audience)
    } catch (error) {
      const { code, message } = error as { code?: string; message: string }
      if (code !== 'FST_PHALCON_UNKNOWN_AUDIENCE') throw error
      throw new CommandError(message.replace('app.openapi()', '--audience'))
    }
  })
}

function findOpenapi(app: FastifyInstance, routes: SeenRoute[]): FastifyInstance['openapi'] {
  if (app.hasDecorator('openapi')) return app.openapi.bind(app)
  const [openapi, another] = new Set(routes.flatMap(({ scope }) => scope.openapi ?? []))
  if (!openapi) throw new CommandError('The app does not register fastify-phalcon-openapi.')
  if (another)
    throw new CommandError(
      'The app has several documents. Export each from a module that registers only that one.',
    )
  return openapi
}
