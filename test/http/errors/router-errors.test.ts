import cors from '@fastify/cors'
import t from 'tap'
import { type ApiError, Get, type int, phalconStyleOpenApi } from 'fastify-phalcon-openapi'
import { hostOptions } from '../../harness/host.js'
import { send, sendRaw } from '../../harness/send.js'
import { newApp, startApp, startUpError } from '../../harness/start-app.js'

export class NoteController {
  listAction() {
    return ['a']
  }
  deleteAction(_id: int) {}
  @Get('/files/{path*}') fileAction(path: string) {
    return { path }
  }
}

export class Reason {
  reason: string
  constructor({ status, message }: ApiError) {
    this.reason = `${status} ${message}`
  }
}

const options = { controllers: [NoteController], routerErrors: true }
const registered = { title: 'Notes', version: '1.0.0', ...hostOptions, ...options }

const notFound = [404, undefined, { code: 404, message: 'Not Found' }]
const notAllowed = (allow: string) => [405, allow, { code: 405, message: 'Method Not Allowed' }]
const ofFastify = (route: string) => [
  404,
  undefined,
  { message: `Route ${route.replace(' ', ':')} not found`, error: 'Not Found', statusCode: 404 },
]
const seen = (response) => [response.statusCode, response.headers.allow, response.json()]

t.test('an unknown path is a 404, and a wrong method a 405', async (t) => {
  const app = await startApp(t, options, {
    before: (host) => void host.put('/notes', async () => 'plain'),
    after(host) {
      host.get('/gone', (_request, reply) => reply.callNotFound())
      host.post('/gone', async () => 'plain')
      host.get('/new', { constraints: { version: '2.0.0' } }, async () => 'plain')
    },
  })
  const cases: [string, unknown[]][] = [
    ['GET /nothing', notFound],
    ['GET /notes/1/2', notFound],
    ['PATCH /notes?page=1', notAllowed('GET, HEAD, PUT')],
    ['POST /notes/1', notAllowed('DELETE')],
    ['POST /notes/files/a/b', notAllowed('GET, HEAD')],
    ['GET /gone', notFound],
    ['GET /new', notFound],
    ['POST /new', notAllowed('GET, HEAD')],
  ]
  for (const [route, expected] of cases) t.strictSame(seen(await send(app, route)), expected, route)
  t.strictSame(seen(await sendRaw(app, 'POST /nothing', '{')), notFound, 'its body is not read')
  t.equal((await send(app, 'GET /notes')).statusCode, 200)
})

t.test("they have the app's format, and a route for all paths makes none known", async (t) => {
  const app = await startApp(
    t,
    { ...options, errorFormat: Reason },
    { before: (host) => host.register(cors) },
  )
  t.strictSame(seen(await send(app, 'GET /nothing')), [404, undefined, { reason: '404 Not Found' }])
  const wrong = await send(app, 'GET /notes/1')
  t.strictSame(seen(wrong), [405, 'DELETE, OPTIONS', { reason: '405 Method Not Allowed' }])
  t.equal(wrong.headers['access-control-allow-origin'], '*', "the app's hooks run")
})

t.test('nothing changes outside the scope', async (t) => {
  const app = newApp(t)
  app.get('/health', async () => 'ok')
  await app.register(async (scope) => void (await scope.register(phalconStyleOpenApi, registered)), {
    prefix: '/v1',
  })
  t.strictSame(seen(await send(app, 'GET /v1/nothing')), notFound)
  t.strictSame(seen(await send(app, 'GET /v1/notes/1')), notAllowed('DELETE'))
  for (const route of ['GET /nothing', 'GET /v10', 'POST /health'])
    t.strictSame(seen(await send(app, route)), ofFastify(route), route)

  const unprefixed = newApp(t)
  unprefixed.get('/health', async () => 'ok')
  await unprefixed.register(async (scope) => void (await scope.register(phalconStyleOpenApi, registered)))
  t.strictSame(seen(await send(unprefixed, 'GET /notes/1')), notAllowed('DELETE'))
  t.strictSame(seen(await send(unprefixed, 'POST /health')), ofFastify('POST /health'))
})

const ownHandler = (host) =>
  void host.setNotFoundHandler((_request, reply) => reply.code(404).send({ own: true }))

t.test("the app's own 404 handler keeps what is outside the prefix", async (t) => {
  const app = await startApp(t, { ...options, prefix: '/api' }, { after: ownHandler })
  t.strictSame(seen(await send(app, 'GET /api/nothing')), notFound)
  t.strictSame(seen(await send(app, 'GET /api/notes/1')), notAllowed('DELETE'))
  t.strictSame((await send(app, 'GET /nothing')).json(), { own: true })
})

t.test('a handler for the same paths stops start-up', async (t) => {
  const error = { code: 'FST_PHALCON_INVALID_OPTION', message: /routerErrors.* the app has its own/ }
  t.match(await startUpError(t, options, { before: ownHandler }), error)
  t.match(await startUpError(t, options, { after: ownHandler }), error)
  const before = (host) => host.register(async (scope) => ownHandler(scope), { prefix: '/api' })
  t.match(await startUpError(t, { ...options, prefix: '/api' }, { before }), error)
})

t.test("without the option, they are Fastify's", async (t) => {
  const app = await startApp(t, { controllers: [NoteController] })
  t.strictSame(seen(await send(app, 'GET /notes/1')), ofFastify('GET /notes/1'))
})
