import helmet from '@fastify/helmet'
import swagger from '@fastify/swagger'
import swaggerUi from '@fastify/swagger-ui'
import type { FastifyInstance } from 'fastify'
import t, { type Test } from 'tap'
import { parse } from 'yaml'
import { phalconStyleOpenApi } from 'fastify-phalcon-openapi'
import { assertValidDocument } from '../../harness/contract.js'
import { bodySchemaOf, operationOf, routesOf } from '../../harness/document.js'
import { send } from '../../harness/send.js'
import { newApp, startApp } from '../../harness/start-app.js'

export class BookController {
  /** Ends with </script><script>alert(1)</script> */
  listAction() {
    return ['Emma']
  }
}

export class FilmController {
  listAction(year: number) {
    return [year]
  }
}

const controllers = [BookController]
const ORIGIN = 'http://localhost'

/** Follows redirects as a browser does, through a proxy that serves only `stripped` and removes it. */
async function open(app: FastifyInstance, url: URL, stripped = '', hops = 0) {
  if (url.origin !== ORIGIN || !url.pathname.startsWith(`${stripped}/`))
    throw new Error(`${url} is outside the app`)
  if (hops > 5) throw new Error(`${url} redirects without end`)
  const response = await app.inject(url.pathname.slice(stripped.length) + url.search)
  const { location } = response.headers
  return location ? open(app, new URL(location, url), stripped, hops + 1) : { url, response }
}

async function assertPageLoads(t: Test, app: FastifyInstance, path: string, stripped?: string) {
  const { url, response } = await open(app, new URL(path, ORIGIN), stripped)
  t.match(
    response,
    { statusCode: 200, headers: { 'content-type': 'text/html' }, body: 'swagger-ui' },
    `${path} is the page`,
  )
  const assets = [...response.body.matchAll(/(?:src|href)="([^"]+)"/g)].map(([, link]) => new URL(link, url))
  const loaded = await Promise.all(assets.map((asset) => open(app, asset, stripped)))
  t.strictSame(
    [...new Set(loaded.map((asset) => asset.response.statusCode))],
    [200],
    'the app serves all its assets',
  )
}

/** Where a client that trusts the document sends its first documented request. */
function firstUrl(document): string {
  const base = new URL(document.servers?.[0]?.url ?? '/', ORIGIN).pathname.replace(/\/$/, '')
  return base + Object.keys(document.paths)[0]
}

t.test('by default', async (t) => {
  const app = await startApp(t, { controllers })
  const response = await send(app, 'GET /api/openapi.json')
  t.match(response.headers['content-type'], /^application\/json/)
  t.strictSame(response.json(), JSON.parse(JSON.stringify(app.openapi())), 'the document is served')
  for (const path of [
    '/docs',
    '/docs/',
    '/api/docs',
    '/docs?to=/',
    '/docs/?to=/',
    '/docs/static/index.html?a',
  ])
    await assertPageLoads(t, app, path)

  t.match(
    operationOf(response.json(), 'GET /books').summary,
    '</script>',
    'a docblock stays text in the document',
  )
  t.notMatch(
    (await open(app, new URL('/docs', ORIGIN))).response.body,
    '<script>alert',
    'and is no markup on the page',
  )
  t.notOk(app.hasDecorator('swagger'), "the host gets none of swagger's decorators")
})

t.test('the page loads where Fastify ignores trailing slashes', async (t) => {
  const app = await startApp(t, { controllers }, { server: { routerOptions: { ignoreTrailingSlash: true } } })
  for (const path of ['/docs', '/docs/']) await assertPageLoads(t, app, path)
})

t.test('only the page gets sample values', async (t) => {
  const after = (app: FastifyInstance) =>
    app.post('/codes', { schema: { body: { type: 'string', pattern: '^[0-9]$' } } }, async () => 'ok')
  const app = await startApp(t, { controllers }, { after })
  t.strictSame((await app.inject('/docs/json')).json(), app.openapi())
  t.strictSame(parse((await app.inject('/docs/yaml')).body), app.openapi())
  t.strictSame(bodySchemaOf((await app.inject('/docs/json?samples')).json(), 'POST /codes').examples, ['0'])
})

t.test("the plugin's logLevel holds for the docs routes", async (t) => {
  const lines: string[] = []
  const server = { logger: { stream: { write: (line: string) => void lines.push(line) } } }
  const after = (app: FastifyInstance) => app.get('/health', async () => 'ok')
  const app = await startApp(t, { controllers, logLevel: 'error' }, { server, after })
  for (const path of ['/docs', '/api/openapi.json', '/docs/static/index.css', '/health'])
    await app.inject(path)
  t.strictSame(
    lines.flatMap((line) => JSON.parse(line).req?.url ?? []),
    ['/health'],
  )
})

t.test('docs.path and docs.specPath move the routes', async (t) => {
  const app = await startApp(t, { controllers, docs: { path: '/help/api', specPath: '/spec.json' } })
  await assertPageLoads(t, app, '/help/api')
  t.strictSame(routesOf((await send(app, 'GET /spec.json')).json()), ['GET /books'])
  for (const path of ['/docs', '/api/openapi.json']) t.equal((await app.inject(path)).statusCode, 404, path)
})

t.test('docs.ui reaches Swagger UI', async (t) => {
  const app = await startApp(t, { controllers, docs: { ui: { docExpansion: 'none' } } })
  t.match((await app.inject('/docs/static/swagger-initializer.js')).body, /docExpansion"?:\s*"none"/)
})

t.test('docs: false serves neither page nor document, but app.openapi() has it', async (t) => {
  const app = await startApp(t, { controllers, docs: false })
  for (const path of ['/docs', '/docs/json', '/api/docs', '/api/openapi.json'])
    t.equal((await app.inject(path)).statusCode, 404, path)
  t.strictSame(routesOf(app.openapi()), ['GET /books'])
})

t.test('docs.onRequest guards every way to the document, and no action', async (t) => {
  const onRequest = async (request, reply) =>
    request.headers['x-staff'] ? undefined : reply.code(401).send()
  const app = await startApp(t, { controllers, docs: { onRequest } })
  for (const path of ['/docs', '/docs/', '/api/docs', '/api/openapi.json']) {
    t.equal((await open(app, new URL(path, ORIGIN))).response.statusCode, 401, path)
  }
  for (const path of ['/docs/json', '/docs/yaml'])
    t.notMatch((await app.inject(path)).body, 'listBooks', path)
  t.equal((await send(app, 'GET /api/openapi.json', undefined, { 'x-staff': '1' })).statusCode, 200)
  t.equal((await app.inject('/books')).statusCode, 200)
})

t.test('behind a proxy that strips docs.publicPrefix, every link keeps it', async (t) => {
  const app = await startApp(t, { controllers, docs: { publicPrefix: '/shop' } })
  for (const path of ['/shop/docs', '/shop/docs/', '/shop/api/docs'])
    await assertPageLoads(t, app, path, '/shop')
  t.equal(firstUrl((await app.inject('/api/openapi.json')).json()), '/shop/books')
})

t.test('beside helmet, the page has a policy and no inline script for it to block', async (t) => {
  const app = await startApp(t, { controllers }, { before: (app) => app.register(helmet) })
  await assertPageLoads(t, app, '/docs')
  const { response } = await open(app, new URL('/docs', ORIGIN))
  t.ok(response.headers['content-security-policy'])
  t.notMatch(response.body, /<script(?![^>]*\bsrc=)/)
})

for (const order of ['before', 'after']) {
  t.test(`a host's own swagger, registered ${order} the plugin, keeps its document and page`, async (t) => {
    const host = async (app) => {
      await app.register(swagger, { openapi: { info: { title: 'Host', version: '9' } } })
      await app.register(swaggerUi, { routePrefix: '/host-docs' })
      app.get('/health', async () => 'ok')
    }
    const app = await startApp(t, { controllers }, { [order]: host })
    t.match((await app.inject('/host-docs/json')).json(), {
      info: { title: 'Host' },
      paths: { '/health': Object },
    })
    t.equal((await app.inject('/api/openapi.json')).json().info.title, 'Test API')
    for (const path of ['/docs', '/host-docs']) await assertPageLoads(t, app, path)
  })
}

t.test('registrations in sibling scopes are independent', async (t) => {
  const app = newApp(t)
  const scopes = [
    { prefix: '/v1', url: '/v1/books', options: { controllers } },
    { prefix: '/v2', url: '/v2/films', options: { controllers: [FilmController], errorFormat: 'problem' } },
  ]
  for (const { prefix, options } of scopes) {
    app.register(
      async (scope) => {
        await scope.register(phalconStyleOpenApi, { title: prefix, version: '1', ...options })
        scope.get('/ping', async () => 'pong')
      },
      { prefix },
    )
  }

  for (const { prefix, url } of scopes) {
    const document = (await app.inject(`${prefix}/api/openapi.json`)).json()
    await assertValidDocument(t, document)
    t.equal(document.info.title, prefix)
    t.equal(routesOf(document).length, 2, 'it has its own action and its own plain route')
    t.equal(firstUrl(document), url)
    for (const path of ['/docs', '/docs/', '/api/docs']) await assertPageLoads(t, app, prefix + path)
    t.match((await open(app, new URL(`${prefix}/api/docs`, ORIGIN))).url.pathname, prefix)
  }
  t.strictSame((await app.inject('/v1/books')).json(), ['Emma'])
  t.match((await app.inject('/v2/films')).headers['content-type'], 'application/problem+json')
})
