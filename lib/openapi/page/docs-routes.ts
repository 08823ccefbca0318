import type { FastifyInstance, preHandlerHookHandler } from 'fastify'
import type { OpenApiDocument } from '../../../types/openapi.js'
import { defaultDocsPath, type DocsSettings, type Settings } from '../../options/settings.js'
import { joinPath } from '../../routing/path.js'
import { pageScript, samplesQuery } from './page-script.js'
import { withSamples } from './with-samples.js'

const escapeHtml = (text: string): string => text.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`)

/** @fastify/swagger-ui builds its links from the end of the URL, and would take a query for part of the path. */
const dropQuery: preHandlerHookHandler = (request, _reply, done) => {
  request.raw.url = request.url.split('?', 1)[0]
  done()
}

/** Serves the document and its page from a private scope, so that a host's own @fastify/swagger is untouched. */
export async function registerDocs(
  app: FastifyInstance,
  docs: DocsSettings,
  title: string,
  document: () => OpenApiDocument,
  logging?: Settings['logging'],
): Promise<void> {
  const [swagger, swaggerUi] = await Promise.all([import('@fastify/swagger'), import('@fastify/swagger-ui')])
  const { path, specPath, publicPrefix, onRequest, ui } = docs
  const publicBase = joinPath(publicPrefix, app.prefix)
  const hidden = { schema: { hide: true } }
  let json: string | undefined
  let shown: OpenApiDocument | undefined

  await app.register(
    async function documentation(scope) {
      for (const hook of onRequest) scope.addHook('onRequest', hook)
      scope.get(specPath, hidden, (_request, reply) => {
        reply.type('application/json').send((json ??= JSON.stringify(document())))
      })
      if (path === defaultDocsPath) {
        scope.get('/api/docs', hidden, (_request, reply) => void reply.redirect(joinPath(publicBase, path)))
      }
      await scope.register(swagger.default, { mode: 'static', specification: { document: {} as never } })
      await scope.register(swaggerUi.default, {
        routePrefix: path,
        indexPrefix: publicBase === '/' ? undefined : publicBase,
        uiConfig: { layout: 'BaseLayout', ...ui },
        theme: { title: escapeHtml(title), js: [{ filename: 'samples.js', content: pageScript }] },
        uiHooks: { preHandler: dropQuery },
        transformSpecification: (_, { query }) =>
          samplesQuery in (query as object) ? (shown ??= withSamples(document())) : document(),
        transformSpecificationClone: false,
      })
    },
    { ...logging },
  )
}
