import cors from '@fastify/cors'
import t from 'tap'
import { phalconStyleOpenApi } from 'fastify-phalcon-openapi'
import { routesOf } from '../../harness/document.js'
import { newApp, startApp, startUpError } from '../../harness/start-app.js'

const ok = async () => 'ok'
const strict = { title: 'Strict', version: '1', strict: true }

t.test('a route that was added before the plugin is reported, and still served', async (t) => {
  const lines: string[] = []
  const server = { logger: { level: 'warn', stream: { write: (line: string) => void lines.push(line) } } }
  const config: Record<string, unknown> = {}
  config.itself = config
  const app = await startApp(
    t,
    {},
    {
      server,
      async before(app) {
        app.get('/health', { config }, ok)
        await app.register(async (scope) => scope.post('/jobs/:id', ok), { prefix: '/admin' })
      },
    },
  )
  t.equal(lines.length, 1)
  t.match(JSON.parse(lines[0]!), {
    code: 'FST_PHALCON_UNDOCUMENTED_ROUTE',
    msg: /^GET \/health, POST \/admin\/jobs\/:id: .*await app\.register/,
  })
  t.strictSame(routesOf(app.openapi()), [])
  t.equal((await app.inject('/health')).body, 'ok')
})

t.test('so is one that follows a registration which was not awaited', async (t) => {
  const app = newApp(t)
  void app.register(phalconStyleOpenApi, strict)
  app.get('/health', ok)
  await t.rejects(async () => app.ready(), { code: 'FST_PHALCON_UNDOCUMENTED_ROUTE' })
})

t.test('strict makes it an error', async (t) => {
  const error = await startUpError(t, strict, { before: (app) => void app.get('/health', ok) })
  t.equal(error.code, 'FST_PHALCON_UNDOCUMENTED_ROUTE')
})

t.test('routes that are hidden, or belong to another scope or document, are not', async (t) => {
  const app = newApp(t)
  await app.register(cors)
  app.get('/hidden', { schema: { hide: true } }, ok)
  for (const prefix of ['/v1', '/v2']) {
    const version = async (scope) => {
      await scope.register(phalconStyleOpenApi, strict)
      scope.get('/ping', ok)
    }
    await app.register(version, { prefix })
  }
  await app.register(phalconStyleOpenApi, strict)
  await t.resolves(async () => app.ready())
})
