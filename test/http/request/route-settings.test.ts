import cookie from '@fastify/cookie'
import csrf from '@fastify/csrf-protection'
import type { FastifyInstance } from 'fastify'
import t from 'tap'
import { type Body, Get, type Header, type int, RouteOptions } from 'fastify-phalcon-openapi'
import { parametersOf } from '../../harness/document.js'
import { answerOf, errorsOf, send, sendRaw } from '../../harness/send.js'
import { startApp } from '../../harness/start-app.js'

export class PostController {
  createAction(
    body: Body<{ title: string }, 'application/json' | 'application/x-www-form-urlencoded'>,
    copies?: int,
  ) {
    return { keys: Object.keys(body), copies }
  }
  getAction(id: int, trace?: Header<int>) {
    return { id, trace }
  }
  listAction() {
    return []
  }
}

const controllers = [PostController]

t.test("the app's validator checks a schema that an onRoute hook adds", async (t) => {
  const headers = { type: 'object', required: ['X-Tenant'], properties: { 'X-Tenant': { type: 'integer' } } }
  const addHeaders = (host: FastifyInstance) =>
    host.addHook('onRoute', (route) => {
      route.schema = { ...route.schema, headers }
    })
  const app = await startApp(t, { controllers, docs: false }, { before: (host) => void addHeaders(host) })
  const tenant = { 'x-tenant': '1' }
  for (const request of ['GET /posts', 'GET /posts/1', 'HEAD /posts/1']) {
    t.equal((await send(app, request, undefined, tenant)).statusCode, 200, request)
    t.equal((await send(app, request, undefined, { 'x-tenant': 'a' })).statusCode, 400, request)
  }
  t.match(answerOf(await send(app, 'POST /posts', { title: 'a' })), [400, { message: /x-tenant/ }])
  t.strictSame((await send(app, 'POST /posts?copies=2', { title: 'a', b: 1 }, tenant)).json(), {
    keys: ['title'],
    copies: 2,
  })
  t.strictSame(errorsOf(await send(app, 'POST /posts?copies=x', {}, tenant)), [
    'title is required',
    'copies must be of type integer',
  ])
  t.strictSame(errorsOf(await send(app, 'GET /posts/1', undefined, { ...tenant, trace: 'x' })), [
    'trace must be of type integer',
  ])
  t.equal((await send(app, 'GET /posts/x', undefined, tenant)).statusCode, 404)
})

t.test('such a hook can add keys to the query string', async (t) => {
  const addKey = (host: FastifyInstance) =>
    host.addHook('onRoute', (route) => {
      const own = route.schema?.querystring as { properties: object } | undefined
      const properties = { ...own?.properties, tenant: { type: 'integer' } }
      route.schema = {
        ...route.schema,
        querystring: { type: 'object', ...own, properties, required: ['tenant'] },
      }
    })
  const app = await startApp(t, { controllers, docs: false }, { before: (host) => void addKey(host) })
  const post = (query: string) => send(app, `POST /posts?${query}`, { title: 'a' })
  t.strictSame((await post('tenant=1&copies=2')).json(), { keys: ['title'], copies: 2 })
  t.match(answerOf(await post('tenant=x')), [400, { message: /tenant/ }])
  t.strictSame(errorsOf(await post('tenant=1&copies=x')), ['copies must be of type integer'])
  t.equal((await app.inject('/posts')).statusCode, 400)
})

t.test('logLevel and logSerializers apply to actions', async (t) => {
  const lines: { req?: unknown }[] = []
  // The server's own lines, such as where it listens, belong to no request.
  const write = (line: string) => line.includes('reqId') && lines.push(JSON.parse(line))
  const server = {
    logger: { level: 'info', stream: { write } },
  }
  await (await startApp(t, { controllers, logLevel: 'error' }, { server })).inject('/posts')
  t.strictSame(lines, [])
  await (
    await startApp(t, { controllers, logSerializers: { req: () => 'hidden' } }, { server })
  ).inject('/posts')
  t.equal(lines[0]?.req, 'hidden')
})

t.test("@fastify/csrf-protection finds its token in an action's body", async (t) => {
  for (const [hook, when] of [
    ['preValidation', 'before'],
    ['preHandler', 'before'],
    ['preHandler', 'after'],
  ] as const) {
    const app = await startApp(
      t,
      { controllers, unknownFields: 'reject' },
      {
        async [when](host: FastifyInstance) {
          await host.register(cookie).register(csrf)
          host.get('/token', { schema: { hide: true } }, (_request, reply) => reply.generateCsrf())
          host.addHook(hook as 'preHandler', (request, reply, done) =>
            request.method === 'GET' ? done() : host.csrfProtection(request, reply, done),
          )
        },
      },
    )
    const { body: token, cookies } = await app.inject('/token')
    const headers = { cookie: `_csrf=${cookies[0]!.value}` }
    const form = { ...headers, 'content-type': 'application/x-www-form-urlencoded' }
    const created = [201, { keys: ['title'] }]
    t.strictSame(
      answerOf(await send(app, 'POST /posts', { title: 'a', _csrf: token }, headers)),
      created,
      hook,
    )
    t.strictSame(answerOf(await sendRaw(app, 'POST /posts', `title=a&_csrf=${token}`, form)), created, hook)
    t.equal((await send(app, 'POST /posts', { title: 'a', _csrf: 'wrong' }, headers)).statusCode, 403, hook)
  }
})

export class ReportController {
  @Get('/') @RouteOptions({ constraints: { version: '1.0.0' } }) oldAction() {
    return { version: 1 }
  }
  @Get('/') @RouteOptions({ constraints: { version: '2.0.0' } }) newAction(year: int) {
    return { version: 2, year }
  }
}

t.test('two versions of one route are both served', async (t) => {
  const app = await startApp(t, { controllers: [ReportController] })
  const get = async (version: string) =>
    (await send(app, 'GET /reports?year=5', undefined, { 'accept-version': version })).json()
  t.strictSame([await get('1.x'), await get('2.0.0')], [{ version: 1 }, { version: 2, year: 5 }])
  t.ok(parametersOf(app.openapi(), 'GET /reports', 'header' as 'query')['Accept-Version'])
})
