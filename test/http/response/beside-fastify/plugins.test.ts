import { once } from 'node:events'
import type { AddressInfo } from 'node:net'
import { Readable } from 'node:stream'
import { fileURLToPath } from 'node:url'
import { gunzipSync } from 'node:zlib'
import auth from '@fastify/auth'
import compress from '@fastify/compress'
import cookie from '@fastify/cookie'
import cors from '@fastify/cors'
import csrf from '@fastify/csrf-protection'
import etag from '@fastify/etag'
import formbody from '@fastify/formbody'
import helmet from '@fastify/helmet'
import jwt from '@fastify/jwt'
import rateLimit from '@fastify/rate-limit'
import sensible from '@fastify/sensible'
import session from '@fastify/session'
import sse from '@fastify/sse'
import files from '@fastify/static'
import underPressure from '@fastify/under-pressure'
import websocket from '@fastify/websocket'
import type { FastifyInstance, FastifyReply as Reply, FastifyRequest as Request } from 'fastify'
import t from 'tap'
import WebSocket from 'ws'
import { Get, Post, RouteOptions } from 'fastify-phalcon-openapi'
import { operationOf, statusesOf } from '../../../harness/document.js'
import { startApp } from '../../../harness/start-app.js'
import { connect } from '../../../harness/connect.js'
import { doesNotApply } from '../../../harness/host.js'
import { FeedController } from '../fixtures/feeds.js'
import { see, sideBySide } from './side-by-side.js'

declare module 'fastify' {
  interface Session {
    visits?: number
  }
}

export interface Note {
  text: string
}

const note: Note = { text: 'hi' }
const json = '{"text":"hi"}'
const long: Note = { text: 'x'.repeat(2000) }
const secret = 'a secret of at least thirty-two characters'
const root = fileURLToPath(new URL('../fixtures', import.meta.url))

async function hasKey(request: Request): Promise<void> {
  if (!request.headers['x-key']) throw new Error('No key')
}

const hasToken = async (request: Request): Promise<void> => void (await request.jwtVerify())

export class PluginController {
  @Get('/open') openAction() {
    return note
  }
  @Get('/auth')
  @RouteOptions({
    preHandler(request, reply, done) {
      this.auth([hasKey, hasToken]).call(this, request, reply, done)
    },
  })
  authAction() {
    return note
  }
  @Get('/jwt') @RouteOptions({ onRequest: hasToken }) jwtAction(request: Request) {
    return { text: (request.user as { sub: string }).sub }
  }
  @Get('/sign') async signAction(_: Request, reply: Reply) {
    return { text: await reply.jwtSign({ sub: 'kim' }, { noTimestamp: true }) }
  }
  @Get('/cookie') async cookieAction(request: Request, reply: Reply) {
    reply.setCookie('seen', request.cookies.name ?? '', { httpOnly: true, signed: true }).clearCookie('name')
  }
  @Get('/session') sessionAction(request: Request) {
    return { visits: (request.session.visits = (request.session.visits ?? 0) + 1) }
  }
  @Post('/form') formAction(request: Request) {
    return { text: (request.body as Note).text }
  }
  @Get('/token') tokenAction(_: Request, reply: Reply) {
    return { text: reply.generateCsrf() }
  }
  @Post('/csrf')
  @RouteOptions({
    preValidation(request, reply, done) {
      this.csrfProtection(request, reply, done)
    },
  })
  csrfAction() {
    return note
  }
  @Get('/limited') @RouteOptions({ config: { rateLimit: { max: 1 } } }) limitedAction() {
    return note
  }
  @Get('/gateway') gatewayAction(request: Request): Note {
    throw request.server.httpErrors.badGateway()
  }
  @Get('/gone') goneAction(_: Request, reply: Reply) {
    reply.gone('Sold')
  }
  @Get('/uncached') async uncachedAction(_: Request, reply: Reply) {
    reply.preventCache()
  }
  @Get('/file') fileAction(_: Request, reply: Reply) {
    reply.sendFile('hello.txt')
  }
  @Get('/download') async downloadAction(_: Request, reply: Reply) {
    return reply.download('hello.txt', 'greeting.txt')
  }
  @Get('/no-file') noFileAction(_: Request, reply: Reply) {
    reply.sendFile('missing.txt')
  }
  @Get('/sse') @RouteOptions({ sse: true }) async sseAction(_: Request, reply: Reply) {
    await reply.sse.send({ id: '1', event: 'note', data: note })
  }
  @Get('/kept') @RouteOptions({ sse: true }) async keptAction(_: Request, reply: Reply) {
    reply.sse.keepAlive()
    await reply.sse.send('one')
    setImmediate(() => reply.sse.send('two').then(() => reply.sse.close()))
  }
  @Get('/socket')
  @RouteOptions({ wsHandler: (socket: WebSocket) => socket.on('message', (text) => socket.send(`${text}!`)) })
  socketAction() {
    return note
  }
  @Get('/long') longAction() {
    return long
  }
  @Get('/packed') packedAction(_: Request, reply: Reply) {
    reply.type('text/plain').compress(Readable.from([long.text]))
  }
}

async function registerAll(app: FastifyInstance): Promise<void> {
  await app.register(websocket)
  await app.register(cors, { origin: 'https://shop.example' })
  await app.register(helmet)
  await app.register(cookie, { secret })
  await app.register(session, { secret, saveUninitialized: false, cookie: { secure: false } })
  await app.register(csrf)
  await app.register(formbody)
  await app.register(jwt, { secret })
  await app.register(auth)
  await app.register(rateLimit, { global: false })
  await app.register(sensible)
  await app.register(files, { root, serve: false })
  await app.register(sse)
  await app.register(etag)
  await app.register(compress)
}

const isOwnError = true
const cookiesOf = ({ headers }: { headers: { 'set-cookie'?: string[] } }) =>
  headers['set-cookie']!.map((each) => each.split(';')[0]).join('; ')

t.test('an action beside a plain route, under the official plugins', async (t) => {
  const host = { before: registerAll, random: ['x-ratelimit-reset', 'retry-after'] }
  const { apps, ours, compare } = await sideBySide(t, PluginController, host)
  const bearer = { headers: { authorization: `Bearer ${ours.jwt.sign({ sub: 'kim' })}` } }

  await t.test('cors, helmet, etag and compress', async (t) => {
    const allowed = { 'access-control-allow-origin': 'https://shop.example' }
    await compare(t, '/open', { body: json, headers: { ...allowed, 'x-frame-options': 'SAMEORIGIN' } })
    const asking = { origin: 'https://shop.example', 'access-control-request-method': 'GET' }
    await compare(t, '/open', { status: 204, headers: allowed }, { method: 'OPTIONS', headers: asking })
    const { etag } = (await see(ours, '/plugins/open')).headers
    await compare(t, '/open', { status: 304 }, { headers: { 'if-none-match': etag! } })
    const gzip = { headers: { 'accept-encoding': 'gzip' } }
    for (const path of ['/long', '/packed'])
      await compare(t, path, { headers: { 'content-encoding': 'gzip' } }, gzip)
    const { body } = await see(ours, '/plugins/long', gzip)
    t.strictSame(JSON.parse(String(gunzipSync(Buffer.from(body, 'latin1')))), long)
  })

  await t.test('auth and jwt', async (t) => {
    await compare(t, '/auth', { status: 401 }, { isOwnError })
    await compare(t, '/auth', { body: json }, { headers: { 'x-key': 'k' } })
    await compare(t, '/jwt', { status: 401 }, { isOwnError })
    await compare(t, '/jwt', { body: '{"text":"kim"}' }, bearer)
    await compare(t, '/sign', { status: 200 })
  })

  await t.test('cookie, session, formbody and csrf-protection', async (t) => {
    await compare(t, '/cookie', { status: 200, body: '' }, { headers: { cookie: 'name=kim' } })
    t.match(cookiesOf(await see(ours, '/plugins/cookie', { headers: { cookie: 'name=kim' } })), /^seen=kim\./)
    for (const app of apps) {
      const cookie = cookiesOf(await see(app, '/plugins/session'))
      t.equal((await see(app, '/plugins/session', { headers: { cookie } })).body, '{"visits":2}')
    }
    const form = { 'content-type': 'application/x-www-form-urlencoded' }
    await compare(t, '/form', { body: json }, { method: 'POST', headers: form, body: 'text=hi' })
    await compare(t, '/csrf', { status: 403 }, { method: 'POST', isOwnError })
    await compare(t, '/csrf', { body: json }, async (app) => {
      const given = await see(app, '/plugins/token')
      return {
        method: 'POST',
        headers: { cookie: cookiesOf(given), 'csrf-token': JSON.parse(given.body).text },
      }
    })
  })

  await t.test('rate-limit and sensible', async (t) => {
    await compare(t, '/limited', { status: 200, headers: { 'x-ratelimit-remaining': '0' } })
    await compare(t, '/limited', { status: 429 }, { isOwnError })
    await compare(t, '/gateway', { status: 502 }, { isOwnError })
    await compare(t, '/gone', { status: 410 }, { isOwnError })
    await compare(t, '/uncached', { status: 200, headers: { pragma: 'no-cache' } })
  })

  await t.test('static', async (t) => {
    await compare(t, '/file', { status: 200, body: 'Hello\n' })
    await compare(t, '/file', { status: 206, body: 'He' }, { headers: { range: 'bytes=0-1' } })
    const { etag } = (await see(ours, '/plugins/file')).headers
    await compare(t, '/file', { status: 304 }, { headers: { 'if-none-match': etag! } })
    await compare(t, '/download', { headers: { 'content-disposition': 'attachment; filename=greeting.txt' } })
    await compare(t, '/no-file', { status: 404 })
    t.strictSame(statusesOf(ours.openapi(), 'GET /plugins/file'), ['200', '206', '304', '404', 'default'])
  })

  await t.test('sse and websocket', async (t) => {
    const events = { headers: { accept: 'text/event-stream' } }
    await compare(t, '/sse', { body: `id: 1\nevent: note\ndata: ${json}\n\n`, isComplete: true }, events)
    await compare(t, '/kept', { body: 'data: one\n\ndata: two\n\n', isComplete: true }, events)
    const { content } = operationOf(ours.openapi(), 'GET /plugins/kept').responses[200]
    t.strictSame(Object.keys(content), ['text/event-stream'])
    await compare(t, '/socket', { body: json })
    if (doesNotApply(t, { http2: 'a WebSocket begins with an upgrade of HTTP/1.1' })) return
    for (const app of apps) {
      const socket = new WebSocket(
        `ws://127.0.0.1:${(app.server.address() as AddressInfo).port}/plugins/socket`,
      )
      await once(socket, 'open')
      socket.send('hi')
      t.equal(String((await once(socket, 'message'))[0]), 'hi!')
      socket.terminate()
    }
  })
})

export class LoadController {
  @Get('/open') openAction() {
    return note
  }
}

t.test('under-pressure sheds an action as it does a plain route', async (t) => {
  const { compare } = await sideBySide(t, LoadController, {
    before: (app) =>
      app.register(underPressure, { healthCheck: async () => false, healthCheckInterval: 60_000 }),
  })
  await compare(t, '/open', { status: 503, headers: { 'retry-after': '10' } }, { isOwnError })
})

t.test("a typed stream gets the plugins' headers, and is not held back by them", async (t) => {
  const app = await startApp(t, { controllers: [FeedController] }, { before: registerAll })
  await app.listen({ host: '127.0.0.1', port: 0 })
  const firsts = { 'text/event-stream': 'data: {"n":0}\n\n', 'application/jsonl': '{"n":0}\n' }
  for (const [accept, first] of Object.entries(firsts)) {
    const response = await connect(app, '/feeds/idle', { headers: { accept, 'accept-encoding': 'gzip' } })
    t.equal(response.headers['access-control-allow-origin'], 'https://shop.example')
    t.equal(String((await once(response, 'data'))[0]), first)
    response.destroy()
  }
})
