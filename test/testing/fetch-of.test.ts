import { once } from 'node:events'
import type { Readable } from 'node:stream'
import { setTimeout as sleep } from 'node:timers/promises'
import compress from '@fastify/compress'
import cookie from '@fastify/cookie'
import Fastify, { type FastifyReply, type FastifyRequest } from 'fastify'
import type { Body } from 'fastify-phalcon-openapi'
import { fetchOf } from 'fastify-phalcon-openapi/testing'
import t from 'tap'
import { newApp, startApp } from '../harness/start-app.js'

const state = { sent: 0, ended: Promise.resolve(), onChunk: () => {} }

export class PipeController {
  async *listEndlessAction(): AsyncGenerator<string> {
    let end!: () => void
    state.ended = new Promise((resolve) => (end = resolve))
    try {
      for (state.sent = 0; ; state.sent++) yield 'x'.repeat(1000)
    } finally {
      end()
    }
  }

  async *listBrokenAction(): AsyncGenerator<number> {
    yield 1
    throw new Error('The cursor is gone')
  }

  async countAction(bytes: Body<Readable>) {
    let count = 0
    for await (const chunk of bytes) {
      count += chunk.length
      state.onChunk()
    }
    return count
  }

  async uploadAction(photo: File, caption: string) {
    return [photo.name, await photo.text(), caption]
  }
}

const app = await startApp(
  t,
  { controllers: [PipeController] },
  {
    async before(app) {
      await app.register(cookie)
      await app.register(compress, { threshold: 0 })
    },
    after(app) {
      const echo = ({ method, url, ip, host, headers, body }: FastifyRequest) => {
        return { method, url, ip, host, cookie: headers.cookie, length: headers['content-length'], body }
      }
      app.all('/echo', echo)
      app.get('/admin/echo', echo)
      app.get('/set', ({ query }: FastifyRequest<any>, reply: FastifyReply) =>
        reply.header('set-cookie', (query as any).cookie).send(),
      )
      app.all('/go', ({ query }: any, reply) =>
        reply.redirect(query.to ?? '/go', Number(query.status ?? 302)),
      )
      app.get('/never', async (_, reply) => {
        state.ended = once(reply.raw, 'close').then(() => {})
        state.onChunk()
        await state.ended
      })
      app.get('/cut', (request) => void request.socket.destroy())
    },
  },
)
const json = async (response: Promise<Response>): Promise<any> => (await response).json()
const asJson = { method: 'POST', headers: { 'content-type': 'application/json' }, body: '{"a":"é"}' }

t.test('it takes what fetch takes, and the app never listens', async (t) => {
  const fetch = fetchOf(app)
  const seen = { method: 'POST', url: '/echo?q=1', ip: '127.0.0.1', length: '10', body: { a: 'é' } }
  t.strictSame(await json(fetch('/echo?q=1', asJson)), { ...seen, host: 'localhost' })
  const url = new URL('http://shop.test/echo?q=1')
  t.strictSame(await json(fetch(url, asJson)), { ...seen, host: 'shop.test' })
  t.strictSame(await json(fetch(new Request(url, asJson))), { ...seen, host: 'shop.test' })
  t.equal((await fetch('/echo', { method: 'HEAD' })).body, null)
  t.equal((await json(fetch('/echo', { headers: { 'accept-encoding': 'gzip' } }))).url, '/echo')
  t.equal(app.server.listening, false)
})

t.test('an app that is not ready yet, or that speaks HTTP/2, answers too', async (t) => {
  for (const each of [newApp(t), Fastify({ http2: true }) as never as typeof app]) {
    each.register(async (scope) => scope.get('/', async () => 'here'))
    t.equal(await (await fetchOf(each)('/')).text(), 'here')
  }
  t.throws(() => fetchOf(Promise.resolve(app) as never), /await its result/)
})

t.test('cookies are kept by path until they expire, for each fetch apart', async (t) => {
  const fetch = fetchOf(app)
  const set = (...cookies: string[]) =>
    fetch(`/set?${new URLSearchParams(cookies.map((c): [string, string] => ['cookie', c]))}`)
  const sent = async (path: string, init?: RequestInit) => (await json(fetch(path, init))).cookie
  const cookies = ['a=1%202; HttpOnly; Secure', 'b=2; Path=/admin', 'c=3; Path=/ech']
  t.strictSame((await set(...cookies)).headers.getSetCookie(), cookies)
  t.equal(await sent('/echo'), 'a=1%202')
  t.equal(await sent('/admin/echo'), 'b=2; a=1%202')
  t.equal(await sent('/admin/echo', { headers: { cookie: 'a=own' } }), 'a=own; b=2')
  t.equal(await sent('/echo', { credentials: 'omit' }), undefined)
  t.equal((await json(fetchOf(app)('/echo'))).cookie, undefined)
  await set('a=; Max-Age=0', 'b=; Path=/admin; Expires=Thu, 01 Jan 1970 00:00:00 GMT')
  t.equal(await sent('/admin/echo'), undefined)
})

t.test('a cookie keeps to its host, and one that a browser would refuse is not kept', async (t) => {
  const fetch = fetchOf(app)
  const kept = ['own=1; Expires=0', 'shared=1; Domain=.Shop.test', '__Host-a=1; Secure; Path=/']
  const refused = [
    'b=1; Domain=other.test',
    '__Host-c=1; Secure; Path=/echo',
    '__Secure-d=1',
    'e=1; SameSite=None',
  ]
  for (const cookie of [...kept, ...refused, `large=${'x'.repeat(5000)}`])
    await fetch(`http://a.shop.test/set?cookie=${encodeURIComponent(cookie)}`)
  const sentTo = async (host: string) => (await json(fetch(`http://${host}/echo`))).cookie
  t.equal(await sentTo('a.shop.test'), 'own=1; shared=1; __Host-a=1')
  t.equal(await sentTo('x.a.shop.test'), 'shared=1')
  t.equal(await sentTo('other.test'), undefined)
})

t.test('redirects are followed inside the app, and never out of it', async (t) => {
  const fetch = fetchOf(app)
  t.hasStrict(await json(fetch('/go?to=/echo&status=303', asJson)), { method: 'GET', body: undefined })
  t.hasStrict(await json(fetch('/go?to=/echo&status=307', asJson)), { method: 'POST', body: { a: 'é' } })
  const { url, redirected } = await fetch('/go?to=/echo')
  t.strictSame([url, redirected], ['http://localhost/echo', true])
  t.equal((await fetch('/go', { redirect: 'manual' })).status, 302)
  await t.rejects(fetch('/go', { redirect: 'error' }), /answered with a redirect/)
  await t.rejects(fetch('/go'), /more than 20 times/)
  await t.rejects(fetch('/go?to=http://other.test/'), /out of the app/)
})

t.test('an upload arrives as a form, or piece by piece', async (t) => {
  const fetch = fetchOf(app)
  const form = new FormData()
  form.set('photo', new File(['pixels'], 'pier.png'))
  form.set('caption', 'Summer')
  t.strictSame(await json(fetch('/pipes/upload', { method: 'POST', body: form })), [
    'pier.png',
    'pixels',
    'Summer',
  ])

  const headers = { 'content-type': 'application/octet-stream' }
  const send = (body: any) => fetch('/pipes/count', { method: 'POST', headers, body, duplex: 'half' })
  async function* pieces() {
    const isReceived = new Promise<void>((resolve) => (state.onChunk = resolve))
    yield new Uint8Array(3)
    await isReceived
    yield new Uint8Array(500_000)
  }
  t.equal(await json(send(pieces())), 500_003)
  t.equal((await send(new Uint8Array(5_000_000))).status, 413)
})

t.test('a stream goes at the pace of its reader, and ends when the reader leaves', async (t) => {
  const reader = (await fetchOf(app)('/pipes/endless')).body!.getReader()
  await reader.read()
  await sleep(50)
  t.ok(state.sent < 1000, `${state.sent} items were made`)
  await reader.cancel()
  await state.ended
})

t.test('a broken connection rejects, before the answer or inside it', async (t) => {
  await t.rejects(fetchOf(app)('/cut'), { name: 'TypeError', message: 'fetch failed' })
  await t.rejects((await fetchOf(app)('/pipes/broken')).text(), { name: 'TypeError', message: 'terminated' })
})

t.test('a signal aborts the call, and the app sees its client leave', async (t) => {
  const fetch = fetchOf(app)
  await t.rejects(fetch('/echo', { signal: AbortSignal.abort() }), { name: 'AbortError' })

  const controller = new AbortController()
  state.onChunk = () => controller.abort(new RangeError('Enough'))
  await t.rejects(fetch('/never', { signal: controller.signal }), new RangeError('Enough'))
  await state.ended

  const later = new AbortController()
  const response = await fetch('/pipes/endless', { signal: later.signal })
  setTimeout(() => later.abort(), 10)
  await t.rejects(response.body!.pipeTo(new WritableStream()), { name: 'AbortError' })
  await state.ended
})
