import { Readable } from 'node:stream'
import type { FastifyReply as Reply, FastifyRequest as Request } from 'fastify'
import t from 'tap'
import { ApiResponse, Get, Post, RouteOptions } from 'fastify-phalcon-openapi'
import { doesNotApply } from '../../../harness/host.js'
import { type Comparing, see, type Seen, sideBySide } from './side-by-side.js'

export class Note {
  text!: string
}

const CSV = 'text/csv'
const note: Note = { text: 'hi' }
const json = '{"text":"hi"}'
const pause = () => new Promise((resolve) => setImmediate(resolve))
const failure = (statusCode: number, more: object = {}) =>
  Object.assign(new Error('No'), { statusCode }, more)

function sendLater(reply: Reply): void {
  setImmediate(() => reply.code(202).send(note))
}

export class ReplyController {
  @Get('/json') jsonAction() {
    return note
  }
  @Post('/async') async asyncAction() {
    await pause()
    return note
  }
  @Get('/null') nullAction() {
    return null
  }
  @Get('/code') codeAction(_: Request, reply: Reply) {
    reply
      .code(202)
      .header('x-one', 1)
      .headers({ 'x-two': ['a', 'b'], 'x-gone': 'x' })
    reply.removeHeader('x-gone').header('set-cookie', 'a=1').header('set-cookie', 'b=2')
    return note
  }
  @Get('/status-code') statusCodeAction(_: Request, reply: Reply) {
    reply.statusCode = 203
    return note
  }
  @Get('/only-header') async onlyHeaderAction(_: Request, reply: Reply) {
    reply.header('x-one', '1')
  }
  @Get('/no-content') async noContentAction(_: Request, reply: Reply) {
    reply.code(204)
  }
  @Get('/csv') csvAction(_: Request, reply: Reply) {
    reply.type(CSV)
    return 'a,b\n1,2'
  }
  @Get('/vendor') vendorAction(_: Request, reply: Reply) {
    reply.type('application/hal+json')
    return note
  }
  @Get('/ready-json') readyJsonAction(_: Request, reply: Reply) {
    reply.type('application/json').send(json)
  }
  @Get('/text') textAction(_: Request, reply: Reply) {
    reply.send('text')
  }
  @Get('/sent') @ApiResponse(200, Note) async sentAction(_: Request, reply: Reply) {
    await reply.send(note)
  }
  @Get('/serializer') serializerAction(_: Request, reply: Reply) {
    reply.type('application/x-note').serializer(({ text }: Note) => `<${text}>`)
    return note
  }
  @Get('/buffer') bufferAction() {
    return Buffer.from([0, 255])
  }
  @Get('/typed-array') typedArrayAction() {
    return new Uint16Array([1, 2])
  }
  @Get('/stream') streamAction(_: Request, reply: Reply) {
    reply.type('text/plain')
    return Readable.from(['a', 'b'])
  }
  @Get('/web-stream') webStreamAction(_: Request, reply: Reply) {
    reply.type('text/plain')
    return new Blob(['web']).stream()
  }
  @Get('/response') responseAction() {
    return new Response('made', { status: 201, headers: { 'x-one': '1' } })
  }
  @Get('/redirect') redirectAction(_: Request, reply: Reply) {
    return reply.redirect('/there')
  }
  @Get('/moved') async movedAction(_: Request, reply: Reply) {
    return reply.code(301).redirect('/there')
  }
  @Get('/trailer') trailerAction(_: Request, reply: Reply) {
    reply.trailer('server-timing', async () => 'db;dur=1')
    return note
  }
  @Get('/hints') hintsAction(_: Request, reply: Reply) {
    reply.writeEarlyHints({ link: '</a.css>; rel=preload; as=style' })
    return note
  }
  @Get('/later') laterAction(_: Request, reply: Reply) {
    sendLater(reply)
  }
  @Get('/later-returned') async laterReturnedAction(_: Request, reply: Reply) {
    sendLater(reply)
    return reply
  }
  @Get('/raw') async rawAction(_: Request, reply: Reply) {
    reply.raw.writeHead(200, { 'content-type': 'text/plain' })
    reply.raw.write('one,')
    setImmediate(() => reply.raw.end('two'))
  }
  @Get('/hijack') async hijackAction(_: Request, reply: Reply) {
    reply.hijack()
    setImmediate(() => reply.raw.end('mine'))
  }
  @Get('/not-found') notFoundAction(_: Request, reply: Reply) {
    reply.callNotFound()
  }

  @Get('/thrown') thrownAction(): Note {
    throw failure(409, { headers: { 'retry-after': '5' } })
  }
  @Get('/returned') returnedAction() {
    return failure(410)
  }
  @Get('/coded') async codedAction(_: Request, reply: Reply): Promise<Note> {
    reply.code(418)
    throw new Error('Tea')
  }
  @Get('/broken-stream') brokenStreamAction() {
    return new Readable({
      read(this: Readable) {
        this.destroy(failure(404))
      },
    })
  }
  @Get('/crash') crashAction(): Note {
    throw new Error('Crash')
  }
  @Get('/own-handler')
  @RouteOptions({ errorHandler: (error, _, reply) => reply.code(503).send({ why: error.message }) })
  ownHandlerAction(): Note {
    throw new Error('Down')
  }
  @Get('/timeout') @RouteOptions({ handlerTimeout: 1 }) async timeoutAction(request: Request) {
    await new Promise((resolve) => request.signal.addEventListener('abort', resolve))
    return note
  }

  @Get('/early')
  @RouteOptions({ onRequest: async (_, reply) => reply.code(402).send({ pay: true }) })
  earlyAction() {
    return note
  }
  @Get('/refused')
  @RouteOptions({ preHandler: (_, reply, done) => (reply.code(403), done(new Error('No'))) })
  refusedAction() {
    return note
  }
  @Get('/changed')
  @RouteOptions({ preSerialization: async () => ({ text: 'changed' }) })
  changedAction() {
    return note
  }
  @Get('/replaced')
  @RouteOptions({ onSend: async (_request, _reply, payload) => `[${payload}]` })
  replacedAction() {
    return note
  }
  @Get('/hook-type')
  @RouteOptions({ onRequest: async (_, reply) => void reply.type('application/hal+json') })
  hookTypeAction() {
    return note
  }
  @Get('/hook-status')
  @RouteOptions({ preHandler: async (_, reply) => void reply.code(203) })
  hookStatusAction() {
    return note
  }
  @Get('/config') @RouteOptions({ config: { colour: 'red' } }) configAction(request: Request) {
    return {
      text: `${(request.routeOptions.config as { colour?: string }).colour} ${request.routeOptions.url}`,
    }
  }
}

const ownError = { isOwnError: true }
const rows: [path: string, expected: Partial<Seen>, request?: Comparing][] = [
  ['/json', { status: 200, body: json }],
  ['/json', { status: 200, body: '' }, { method: 'HEAD' }],
  ['/async', { body: json }, { method: 'POST' }],
  ['/null', { body: 'null' }],
  ['/code', { status: 202, headers: { 'x-two': 'a, b', 'set-cookie': ['a=1', 'b=2'] } }],
  ['/status-code', { status: 203, body: json }],
  ['/only-header', { status: 200, body: '', headers: { 'x-one': '1' } }],
  ['/no-content', { status: 204 }],
  ['/csv', { body: 'a,b\n1,2' }],
  ['/vendor', { body: json }],
  ['/ready-json', { body: json }],
  ['/text', { body: 'text' }],
  ['/sent', { body: json }],
  ['/serializer', { body: '<hi>' }],
  ['/buffer', { body: '\x00\xff' }],
  ['/typed-array', { body: '\x01\x00\x02\x00' }],
  ['/stream', { body: 'ab' }],
  ['/stream', { body: '' }, { method: 'HEAD' }],
  ['/web-stream', { body: 'web' }],
  ['/response', { status: 201, body: 'made' }],
  ['/redirect', { status: 302, headers: { location: '/there' } }],
  ['/moved', { status: 301 }],
  ['/trailer', { trailers: { 'server-timing': 'db;dur=1' } }],
  ['/hints', { body: json }],
  ['/later', { status: 202, body: json }],
  ['/later-returned', { status: 202, body: json }],
  ['/raw', { body: 'one,two' }],
  ['/hijack', { body: 'mine' }],
  ['/not-found', { status: 404, body: '{"lost":"/replies/not-found"}' }],
  ['/thrown', { status: 409, headers: { 'retry-after': '5' } }, ownError],
  ['/returned', { status: 410 }, ownError],
  ['/coded', { status: 418 }, ownError],
  ['/broken-stream', { status: 404 }, ownError],
  ['/crash', { status: 500, body: '{"oops":"Crash"}' }],
  ['/own-handler', { status: 503, body: '{"why":"Down"}' }],
  ['/timeout', { status: 503 }, ownError],
  ['/early', { status: 402, body: '{"pay":true}' }],
  ['/refused', { status: 403 }, ownError],
  ['/changed', { body: '{"text":"changed"}' }],
  ['/replaced', { body: `[${json}]` }],
  ['/hook-type', { headers: { 'content-type': 'application/hal+json; charset=utf-8' } }],
  ['/hook-status', { status: 203, body: json }],
  ['/config', { body: '{"text":"red /replies/config"}' }],
]

const hooks = [
  'onRequest',
  'preParsing',
  'preValidation',
  'preHandler',
  'preSerialization',
  'onError',
  'onSend',
] as const

t.test("an action beside a plain route, under the app's own hooks and handlers", async (t) => {
  const passed = new WeakMap<Request, string[]>()
  const { apps, compare } = await sideBySide(t, ReplyController, {
    options: { appErrorHandler: true },
    before(app) {
      for (const hook of hooks) {
        app.addHook(hook as 'onRequest', async (request, reply) => {
          // Which hooks come before a timeout depends on the clock.
          if (request.url.endsWith('/timeout')) return
          await pause()
          passed.set(request, [...(passed.get(request) ?? []), hook])
          reply.header('x-hooks', passed.get(request)!.join())
        })
      }
      // As tracing plugins do.
      app.addHook('onRoute', (route) => {
        const { handler } = route
        if (route.url.endsWith('/json'))
          route.handler = async (request, reply) => handler.call(app, request, reply)
      })
      app.setNotFoundHandler((request, reply) => reply.code(404).send({ lost: request.url }))
      app.setErrorHandler((error: Error, _, reply) => {
        if (error.message !== 'Crash') throw error
        return reply.code(500).send({ oops: error.message })
      })
    },
  })
  for (const [path, expected, request] of rows) {
    if (path === '/timeout' && doesNotApply(t, { lowest: 'Fastify 5.0 has no handlerTimeout' })) continue
    await compare(t, path, expected, request)
  }
  t.equal(
    (await see(apps[1], '/replies/json')).headers['x-hooks'],
    hooks.filter((hook) => hook !== 'onError').join(),
  )
})
