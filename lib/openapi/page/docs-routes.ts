import type { FastifyInstance } from 'fastify'
import type { OpenApiDocument } from '../../../types/openapi.js'
import { type DocsSettings, defaultDocsPath } from '../../options/settings.js'
import { joinPath } from '../../routing/path.js'
import { withSamples } from './with-samples.js'

const escapeHtml = (text: string): string => text.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`)

/** Serves the document and its page from a private scope, so that a host's own @fastify/swagger is untouched. */
export async function registerDocs(
  app: FastifyInstance,
  docs: DocsSettings,
  title: string,
  document: () => OpenApiDocument,
): Promise<void> {
  const [swagger, swaggerUi] = await Promise.all([import('@fastify/swagger'), import('@fastify/swagger-ui')])
  const { path, specPath, publicPrefix, onRequest, ui } = docs
  const publicBase = joinPath(publicPrefix, app.prefix)
  const hidden = { schema: { hide: true } }
  let json: string | undefined
  let shown: OpenApiDocument | undefined

  await app.register(async function documentation(scope) {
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
      theme: { title: escapeHtml(title) },
      transformSpecification: () => (shown ??= withSamples(document())),
      transformSpecificationClone: false,
    })
  })
}
