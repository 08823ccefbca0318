import { EventEmitter, once } from 'node:events'
import { createReadStream } from 'node:fs'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { Readable } from 'node:stream'
import { gzipSync } from 'node:zlib'
import type { FastifyReply } from 'fastify'
import type { int } from 'fastify-phalcon-openapi'
import t from 'tap'
import { bothWays } from '../../harness/both-ways.js'
import { captureLog } from '../../harness/capture-log.js'
import { send } from '../../harness/send.js'
import { startApp } from '../../harness/start-app.js'
import { connect, open, readAll } from '../../harness/connect.js'

const upstream = createServer((request, response) => {
  const encoding = request.url!.slice(1)
  const body = encoding === 'gzip' ? gzipSync('Hello') : Buffer.from('Hello')
  const headers = {
    'content-encoding': encoding,
    'content-length': body.length,
    'set-cookie': ['a=1', 'b=2'],
  }
  response.writeHead(203, { ...headers, connection: 'close, X-Hop', 'x-hop': '1', etag: '"v1"' }).end(body)
})
await once(upstream.listen(0, '127.0.0.1'), 'listening')
t.teardown(() => upstream.close())

/** Says `opened` and `released` for each stream. A stream gives the chunks that it was made with, and then stays idle. */
const streams = new EventEmitter()

function idleWebStream<Chunk>(chunks: Chunk[]): ReadableStream<Chunk> {
  streams.emit('opened')
  return new ReadableStream({
    start: (controller) => chunks.forEach((chunk) => controller.enqueue(chunk)),
    cancel: () => void streams.emit('released'),
  })
}

function idleNodeStream(chunks: unknown[], objectMode: boolean): Readable {
  streams.emit('opened')
  const stream = new Readable({ objectMode, read() {} }).once('close', () => streams.emit('released'))
  for (const chunk of chunks) stream.push(chunk)
  return stream
}

const items = (count: int) => Array.from({ length: count }, (_, id) => ({ id }))
const bytes = (count: int) => Array.from({ length: count }, () => Buffer.from('a'))

export class FeedController {
  getWebAction(count: int): ReadableStream<{ id: int }> {
    return idleWebStream(items(count))
  }
  getNodeAction(count: int): AsyncIterable<{ id: int }> {
    return idleNodeStream(items(count), true)
  }
  getWebBytesAction(count: int): ReadableStream<Uint8Array> {
    return idleWebStream(bytes(count))
  }
  getNodeBytesAction(count: int): Readable {
    return idleNodeStream(bytes(count), false)
  }
  getResponseAction(count: int) {
    return new Response(idleWebStream(bytes(count)))
  }
  getFailingAction(): ReadableStream<{ id: int }> {
    return new ReadableStream({ pull: (controller) => controller.error(new Error('Lost')) })
  }
  getUnchangedAction(reply: FastifyReply): Readable {
    reply.code(304).header('etag', '"v1"')
    return idleNodeStream([], false)
  }
  getMissingAction(reply: FastifyReply) {
    reply.code(304)
    return createReadStream('no such file')
  }
  getNothingAction(reply: FastifyReply) {
    reply.code(204)
  }
  getCachedAction(reply: FastifyReply) {
    reply.code(304)
    return { id: 1 }
  }
  async *listAction(reply: FastifyReply, vary?: string) {
    if (vary) reply.header('vary', vary)
    yield 1
  }
  getProxiedAction(encoding: string) {
    return fetch(`http://127.0.0.1:${(upstream.address() as AddressInfo).port}/${encoding}`)
  }
}

const controllers = [FeedController]
const events = 'text/event-stream'
const lines = 'application/jsonl'

const accepted = {
  'application/jsonl, text/event-stream;q=0.1': lines,
  'application/jsonl;q=0.1, text/event-stream': events,
  'application/jsonl;q=0.5, text/event-stream;q=0.501': events,
  'application/jsonl, text/event-stream': events,
  'application/x-ndjson, text/event-stream;q=0.9': lines,
  'application/json, text/event-stream;q=0.1': events,
  'text/event-stream;q=0.5, */*': lines,
  'text/event-stream;q=0.5, application/*': lines,
  'text/event-stream;q=0.5, application/*;q=0.1, */*': events,
  'text/event-stream, */*': events,
  'text/event-stream;q=0, text/*': lines,
  'application/jsonl;q=0, */*': events,
  'application/jsonl;q=0.2, text/*': events,
  'application/jsonl, */*': lines,
  'Text/Event-Stream ; charset=utf-8 ; Q=0.1 , application/jsonl;q=0.2': lines,
  'text/event-stream;note="a;q=0"': events,
  'text/html;note="a, text/event-stream;b"': lines,
  'text/event-stream;q=high': events,
  'text/html,application/xhtml+xml,*/*;q=0.8': lines,
}

t.test('answers follow RFC 9110', (t) =>
  bothWays(t, { controllers }, async (t, app) => {
    await app.listen({ host: '127.0.0.1', port: 0 })

    await t.test('the weights in Accept choose the form of a stream', async (t) => {
      for (const [accept, type] of Object.entries(accepted))
        t.equal((await send(app, 'GET /feeds', undefined, { accept })).headers['content-type'], type, accept)
    })

    await t.test('Vary names Accept once', async (t) => {
      for (const [given, sent] of Object.entries({ Origin: 'Origin, Accept', accept: 'accept', '*': '*' }))
        t.equal((await send(app, `GET /feeds?vary=${given}`)).headers.vary, sent)
    })

    await t.test('a 204 and a 304 have no length', async (t) => {
      for (const [path, status] of Object.entries({
        nothing: 204,
        cached: 304,
        unchanged: 304,
        missing: 304,
      })) {
        for (const method of ['GET', 'HEAD']) {
          const { statusCode, headers } = (await connect(app, `/feeds/${path}`, { method })).resume()
          const framing = [headers['content-length'], headers['transfer-encoding']]
          t.strictSame([statusCode, ...framing], [status, undefined, undefined], `${method} ${path}`)
        }
      }
    })

    await t.test('a stream that is not sent is released', async (t) => {
      const heads = ['web', 'node', 'web-bytes', 'node-bytes', 'response'].map((path) => ['HEAD', path])
      for (const [method, path] of [...heads, ['GET', 'unchanged']]) {
        const released = once(streams, 'released')
        const { headers } = (await connect(app, `/feeds/${path}?count=1`, { method })).resume()
        await released
        t.equal(headers['content-length'], undefined, `${method} ${path}`)
      }
    })

    await t.test('a fetched response is passed on as fetch gives it', async (t) => {
      for (const method of ['GET', 'HEAD']) {
        const response = await connect(app, '/feeds/proxied?encoding=gzip', { method })
        const { statusCode, headers } = response
        t.equal(String((await readAll(response)).bytes), method === 'GET' ? 'Hello' : '')
        t.strictSame([statusCode, headers.etag, headers['set-cookie']], [203, '"v1"', ['a=1', 'b=2']])
        t.notOk(headers['content-encoding'] ?? headers['content-length'] ?? headers['x-hop'], method)
      }
      const undecoded = await send(app, 'GET /feeds/proxied?encoding=aes128gcm')
      t.equal(undecoded.headers['content-encoding'], 'aes128gcm')
    })
  }),
)

t.test('an idle stream is released as soon as its client leaves', (t) =>
  bothWays(t, { controllers }, async (t, app) => {
    await app.listen({ host: '127.0.0.1', port: 0 })
    for (const path of ['web', 'node', 'web-bytes', 'node-bytes']) {
      for (const count of [0, 1]) {
        const opened = once(streams, 'opened')
        const request = open(app, `/feeds/${path}?count=${count}`).on('error', () => {})
        await (count === 0 ? opened : once(request, 'response'))
        request.destroy()
        await t.resolves(once(streams, 'released'), `${path}, after ${count} chunks`)
      }
    }
  }),
)

t.test('that is no error, nor is it when the app closes', async (t) => {
  const log = captureLog()
  const app = await startApp(t, { controllers }, { server: { ...log.server, forceCloseConnections: 'idle' } })
  await app.listen({ host: '127.0.0.1', port: 0 })
  await send(app, 'GET /feeds/failing')
  t.equal(log.lines('error').length, 1, "a stream's own error is logged once")
  log.clear()

  let released = 0
  streams.on('released', () => released++)
  for (const path of ['web', 'node']) {
    const left = await connect(app, `/feeds/${path}?count=1`)
    left.on('error', () => {}).destroy()
    await once(streams, 'released')
    void readAll(await connect(app, `/feeds/${path}?count=1`))
  }
  await app.close()
  t.strictSame([released, log.lines('error')], [4, []])
})
