import type { FastifyInstance, FastifyRequest } from 'fastify'
import type { OpenApiDocument } from '../../../types/openapi.js'
import { defaultDocs, docsRedirectPath, type DocsSettings } from '../../options/docs-settings.js'
import type { Settings } from '../../options/settings.js'
import { joinPath } from '../../routing/path.js'
import { pageCopyOf } from './page-copy.js'
import { pageFiles } from './page-files.js'
import { samplesQuery } from './page-script.js'

const hidden = { schema: { hide: true } }

const pathOf = ({ url }: FastifyRequest): string => url.split('?', 1)[0]!

/** Serves the document and its page from a private scope, so that a host's own @fastify/swagger is untouched. */
export async function registerDocs(
  app: FastifyInstance,
  docs: DocsSettings,
  title: string,
  document: () => OpenApiDocument,
  logging?: Settings['logging'],
): Promise<void> {
  const { path, specPath, publicPrefix, onRequest, ui } = docs
  const publicBase = joinPath(publicPrefix, app.prefix)
  const sendFile = pageFiles({ path, ui, title, publicBase })
  let json: string | undefined
  let sampled: OpenApiDocument | undefined
  const shown = ({ query }: FastifyRequest): OpenApiDocument =>
    samplesQuery in (query as object) ? (sampled ??= pageCopyOf(document())) : document()

  async function page(scope: FastifyInstance): Promise<void> {
    // The page's links are relative after a trailing slash.
    scope.get('/', hidden, (request, reply) =>
      sendFile(pathOf(request).endsWith('/') ? '/' : '', request, reply),
    )
    scope.get('/json', hidden, async (request) => shown(request))
    scope.get('/yaml', hidden, async (request, reply) => {
      const text = (await import('yaml')).stringify(shown(request))
      return reply.type('application/x-yaml').send(text)
    })
    scope.get('/static/index.html', hidden, (request, reply) => {
      reply.redirect(pathOf(request).slice(0, -'static/index.html'.length))
    })
    scope.get<{ Params: { '*': string } }>('/static/*', hidden, (request, reply) => {
      const file = request.params['*']
      const isFileName = /^(?:theme\/)?\w[\w.-]*$/.test(file)
      return isFileName ? sendFile(`/static/${file}`, request, reply) : reply.callNotFound()
    })
  }

  await app.register(
    async function documentation(scope) {
      for (const hook of onRequest) scope.addHook('onRequest', hook)
      scope.get(specPath, hidden, (_request, reply) => {
        reply.type('application/json').send((json ??= JSON.stringify(document())))
      })
      if (path === defaultDocs.path) {
        scope.get(
          docsRedirectPath,
          hidden,
          (_request, reply) => void reply.redirect(joinPath(publicBase, path)),
        )
      }
      await scope.register(page, { prefix: path })
    },
    { ...logging },
  )
}
