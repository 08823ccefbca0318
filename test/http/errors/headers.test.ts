import { Readable } from 'node:stream'
import { gzipSync } from 'node:zlib'
import type { FastifyReply } from 'fastify'
import { ApiController, ApiSecurity, HttpError, RouteOptions } from 'fastify-phalcon-openapi'
import t from 'tap'
import { bothWays } from '../../harness/both-ways.js'
import { captureLog } from '../../harness/capture-log.js'
import { operationOf } from '../../harness/document.js'
import { send, sendRaw } from '../../harness/send.js'
import { startApp } from '../../harness/start-app.js'

const ofSuccess = {
  'cache-control': 'public, max-age=86400',
  'cdn-cache-control': 'max-age=600',
  'surrogate-control': 'max-age=600',
  'edge-control': 'cache-maxage=600',
  'x-accel-expires': '600',
  expires: 'Fri, 01 Jan 2100 00:00:00 GMT',
  etag: '"v1"',
  'last-modified': 'Sun, 06 Nov 1994 08:49:37 GMT',
  'content-disposition': 'attachment',
  'content-encoding': 'gzip',
  'content-location': '/reports/1',
  'content-range': 'bytes */10',
}
const ofAnyAnswer = { vary: 'Origin', 'set-cookie': 'a=1', 'retry-after': '5', 'x-request-id': '7' }

let set: Record<string, string>
let thrown: unknown

function prepare(reply: FastifyReply): void {
  reply.headers(set)
}

export class ReportController extends ApiController {
  getThrownAction(reply: FastifyReply) {
    prepare(reply)
    throw thrown
  }
  getReturnedAction(reply: FastifyReply) {
    prepare(reply)
    return this.error(409, 'Busy')
  }
  getAction(id: number, reply: FastifyReply) {
    prepare(reply)
    return id > 0 ? { id } : null
  }
  getContradictedAction(reply: FastifyReply): { id: number } {
    prepare(reply)
    return { id: 'one' as never }
  }
  getBrokenAction(reply: FastifyReply) {
    prepare(reply)
    return new Readable({ read: () => void 0 }).destroy(new Error('No such file'))
  }
  async *listItemsAction(reply: FastifyReply): AsyncGenerator<number> {
    prepare(reply)
    yield await Promise.reject(thrown)
  }
  @RouteOptions({ errorHandler: (_error, _request, reply) => reply.code(500).send('Sorry') })
  getHandledAction(reply: FastifyReply) {
    prepare(reply)
    throw thrown
  }
  getMissingAction(reply: FastifyReply) {
    prepare(reply)
    reply.callNotFound()
  }
  getMeantAction() {
    return this.json({ message: 'Gone for good' }, 410, { 'Cache-Control': 'max-age=60' })
  }
  getTaggedAction(isOld: boolean, reply: FastifyReply) {
    reply.header('ETag', '"v1"').header('X-Cost', 1)
    return isOld ? this.error(412, 'It has changed') : this.error(409, 'Busy')
  }
  createAction(_body: { name: string }) {}
}

const sentOf = (response: { headers: object }) =>
  Object.fromEntries(Object.entries(response.headers).filter(([name]) => name in set))

t.test('an error goes without the headers of the answer that it replaces', (t) =>
  bothWays(t, { controllers: [ReportController] }, async (t, app) => {
    const get = (path: string) => send(app, `GET /reports/${path}`)
    set = { ...ofSuccess, ...ofAnyAnswer }
    thrown = new Error('Failed')
    t.strictSame(sentOf(await get('1')), set, 'a success has them all')
    const failures = {
      thrown: 500,
      returned: 409,
      0: 404,
      contradicted: 500,
      broken: 500,
      items: 500,
      handled: 500,
      missing: 404,
    }
    for (const [path, status] of Object.entries(failures)) {
      const response = await get(path)
      t.strictSame([response.statusCode, sentOf(response)], [status, ofAnyAnswer], path)
    }

    const current = { ...ofAnyAnswer, etag: set.etag, 'last-modified': set['last-modified'] }
    thrown = new HttpError(412)
    t.strictSame(sentOf(await get('thrown')), current, 'a 412 tells what is current')
    thrown = new HttpError(416)
    t.strictSame(sentOf(await get('thrown')), { ...current, 'content-range': 'bytes */10' }, 'so does a 416')

    thrown = new HttpError(404)
    const directives = {
      'no-store': 'no-store',
      'no-cache, max-age=0, must-revalidate': 'no-cache, max-age=0, must-revalidate',
      'private, max-age=60': 'private',
      'no-cache="a,b", s-maxage=5': 'no-cache="a,b"',
      'max-age=60, must-revalidate': undefined,
      Public: undefined,
    }
    for (const [given, sent] of Object.entries(directives)) {
      set = { 'cache-control': given, expires: '0' }
      const { headers } = await get('thrown')
      t.strictSame([headers['cache-control'], headers.expires], [sent, '0'], given)
    }
    t.equal(
      (await get('meant')).headers['cache-control'],
      'max-age=60',
      "an answer of the app's own keeps them",
    )

    const { responses } = operationOf(app.openapi(), 'GET /reports/tagged')
    t.strictSame(Object.keys(responses[409].headers), ['X-Cost'])
    t.strictSame(Object.keys(responses[412].headers), ['ETag', 'X-Cost'])

    set = {}
    const advice = { 405: 'allow', 407: 'proxy-authenticate', 415: 'accept-patch', 416: 'content-range' }
    for (const [status, name] of Object.entries(advice)) {
      thrown = Object.assign(new Error('No'), { statusCode: Number(status), headers: { [name]: 'x' } })
      t.equal((await get('thrown')).headers[name], 'x', `an error's own ${name} is sent`)
    }

    const compressed = await sendRaw(app, 'POST /reports', gzipSync('{}'), { 'content-encoding': 'gzip' })
    const xml = await sendRaw(app, 'POST /reports', '<a/>', { 'content-type': 'text/xml' })
    t.strictSame(
      [compressed, xml].map(({ statusCode, headers }) => [statusCode, headers['accept-encoding']]),
      [
        [415, 'identity'],
        [415, undefined],
      ],
      'only the 415 for an encoding has Accept-Encoding',
    )
  }),
)

t.test("so does an error for the app's handler", async (t) => {
  const app = await startApp(
    t,
    { controllers: [ReportController], appErrorHandler: true },
    { server: captureLog().server, before: (app) => app.setErrorHandler(async () => 'Sorry') },
  )
  set = { ...ofSuccess, ...ofAnyAnswer }
  thrown = new Error('Failed')
  const response = await send(app, 'GET /reports/thrown')
  t.strictSame([response.body, sentOf(response)], ['Sorry', ofAnyAnswer])
})

export class Expired extends Error {}

@ApiSecurity('bearer')
export class SessionController extends ApiController {
  thrownAction() {
    throw new HttpError(401, 'Sign in again')
  }
  mappedAction() {
    throw new Expired()
  }
  returnedAction() {
    return this.error(401, 'Sign in again')
  }
  jsonAction() {
    return this.json({ retry: true }, 401)
  }
  sentAction(reply: FastifyReply) {
    return reply.code(401).send()
  }
  @RouteOptions({ preHandler: async (_request, reply) => reply.code(401).send() })
  hookedAction() {}

  @ApiSecurity('gateway')
  externalAction() {
    throw new HttpError(401)
  }
  @ApiSecurity(['bearer', 'key'], { optional: true })
  eitherAction() {
    throw new HttpError(401)
  }
  ownAction(reply: FastifyReply) {
    reply.header('WWW-Authenticate', 'Bearer error="invalid_token"')
    throw new HttpError(401)
  }
  forbiddenAction() {
    throw new HttpError(403)
  }
  @ApiSecurity(false)
  openAction() {
    throw new HttpError(401, 'Wrong password')
  }
}

t.test('each 401 of a secured action has a challenge', (t) => {
  const options = {
    controllers: [SessionController],
    errors: [[Expired, 401]],
    security: {
      bearer: { type: 'http', scheme: 'bearer' },
      key: { type: 'apiKey', in: 'header', name: 'x-key' },
      gateway: { type: 'http', scheme: 'basic' },
    },
    authenticate: { bearer: () => true, key: () => true, gateway: 'external' },
  }
  return bothWays(t, options, async (t, app) => {
    const answerOf = async (action: string) => {
      const { statusCode, headers } = await send(app, `POST /sessions/${action}`)
      return [statusCode, headers['www-authenticate']]
    }
    for (const action of ['thrown', 'mapped', 'returned', 'json', 'sent', 'hooked'])
      t.strictSame(await answerOf(action), [401, 'Bearer'], action)
    t.strictSame(await answerOf('external'), [401, 'Basic realm="API", charset="UTF-8"'])
    t.strictSame(await answerOf('either'), [401, 'Bearer, ApiKey'])
    t.strictSame(await answerOf('own'), [401, 'Bearer error="invalid_token"'])
    t.strictSame(await answerOf('forbidden'), [403, undefined])
    t.strictSame(await answerOf('open'), [401, undefined], 'an open action has no scheme to name')
  })
})
