import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify'
import { logError } from '../../http/errors/log-error.js'
import type { DocsSettings } from '../../options/docs-settings.js'
import { pageScript } from './page-script.js'

export interface DocsPage extends Pick<DocsSettings, 'path' | 'ui'> {
  title: string
  /** What precedes `path` in the browser's address. */
  publicBase: string
}

const escapeHtml = (text: string): string => text.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`)

/** What a client may ask of a file, beside its name. */
const conditions = /^(?:if-|range$|cache-control$)/
const ownHeaders = /^(?:connection|date|keep-alive|transfer-encoding)$/

/**
 * Swagger UI's page and files. @fastify/swagger-ui takes as long to load as Fastify itself, and most processes
 * never show the page. So it runs in an instance of its own, which the first request starts and which never listens.
 */
export function pageFiles(page: DocsPage) {
  let starting: Promise<FastifyInstance> | undefined
  /** `rest` follows the page's path. */
  return async (rest: string, request: FastifyRequest, reply: FastifyReply): Promise<FastifyReply> => {
    starting ??= startSwaggerUi(page)
    const files = await starting.catch((cause: unknown) => fail(request, cause))
    const { statusCode, headers, rawPayload } = await files.inject({
      url: `${page.path === '/' ? '' : page.path}${rest}` || '/',
      headers: Object.fromEntries(Object.entries(request.headers).filter(([name]) => conditions.test(name))),
    })
    if (statusCode >= 500) fail(request, new Error(String(rawPayload)))
    if (statusCode === 404) reply.callNotFound()
    else {
      for (const [name, value] of Object.entries(headers))
        if (!ownHeaders.test(name)) reply.header(name, value)
      reply.code(statusCode).send(statusCode === 304 ? undefined : rawPayload)
    }
    return reply
  }
}

/** The cause names a path of the server, and Fastify's own error handler shows a message. So only the log gets it. */
function fail(request: FastifyRequest, cause: unknown): never {
  const fix = 'Install @fastify/swagger-ui, and keep it out of a bundle, or set `docs: false`.'
  logError(request, new Error(`Swagger UI cannot be loaded: ${(cause as Error).message}. ${fix}`, { cause }))
  throw new Error('The docs page is not available')
}

async function startSwaggerUi({ path, ui, title, publicBase }: DocsPage): Promise<FastifyInstance> {
  const [fastify, swagger, swaggerUi] = await Promise.all([
    import('fastify'),
    import('@fastify/swagger'),
    import('@fastify/swagger-ui'),
  ])
  const files = fastify.default({ pluginTimeout: 0 })
  await files.register(swagger.default, { mode: 'static', specification: { document: {} as never } })
  await files.register(swaggerUi.default, {
    routePrefix: path,
    indexPrefix: publicBase === '/' ? undefined : publicBase,
    uiConfig: { layout: 'BaseLayout', ...ui },
    theme: { title: escapeHtml(title), js: [{ filename: 'samples.js', content: pageScript }] },
  })
  return files
}
