import { EventEmitter, once } from 'node:events'
import { Agent, type ClientRequest } from 'node:http'
import { PassThrough, Readable } from 'node:stream'
import { text } from 'node:stream/consumers'
import { finished } from 'node:stream/promises'
import type { ReadableStream } from 'node:stream/web'
import t from 'tap'
import { type Body, type int, RouteOptions } from 'fastify-phalcon-openapi'
import { begin } from '../../harness/connect.js'
import { bodySchemaOf } from '../../harness/document.js'
import { errorsOf, sendRaw } from '../../harness/send.js'
import { startApp } from '../../harness/start-app.js'

const events = new EventEmitter()
const limit = 200_000

@RouteOptions({ bodyLimit: limit })
export class VideoController {
  async countAction(video: Body<Readable, 'video/mp4'>, _quality?: int) {
    let size = 0
    try {
      for await (const chunk of video) events.emit('chunk', (size += chunk.length))
    } catch (error) {
      events.emit('failed', error)
      throw error
    }
    return { size }
  }
  async pipeAction(video: Body<NodeJS.ReadableStream, 'video/mp4'>) {
    await finished(video.pipe(new PassThrough()).resume())
  }
  async webAction(video: Body<ReadableStream<Uint8Array>, 'video/*'>) {
    return { text: await text(video) }
  }
  async peekAction(video: Body<Readable, 'video/mp4'>) {
    for await (const chunk of video) return { first: chunk[0] as int }
    return { first: -1 }
  }
  ignoreAction(video: Body<Readable, 'video/mp4'>) {
    events.emit('ignored', video)
  }
  ignoreWebAction(_video: Body<ReadableStream<Uint8Array>, 'video/mp4'>) {}
  echoAction(bytes: Body<Readable>) {
    return bytes
  }
}

t.test('a streamed body', async (t) => {
  const app = await startApp(t, { controllers: [VideoController], strict: true })
  await app.listen({ host: '127.0.0.1', port: 0 })
  const agent = new Agent({ keepAlive: true, maxSockets: 1 })
  t.teardown(() => agent.destroy())
  const open = (action: string, headers = {}): ClientRequest =>
    begin(app, `/videos/${action}`, {
      agent,
      method: 'POST',
      headers: { 'content-type': 'video/mp4', ...headers },
    }).on('error', () => {})
  const answer = async (sent: ClientRequest): Promise<[number, string]> => {
    const [response] = await once(sent, 'response')
    return [response.statusCode, await text(response)]
  }
  const tooLarge = [
    413,
    JSON.stringify({ code: 413, message: `Request body is too large: at most ${limit} bytes are accepted` }),
  ]

  await t.test('reaches the action before it has ended', async (t) => {
    const sent = open('count')
    sent.write('abc')
    t.strictSame(await once(events, 'chunk'), [3])
    t.strictSame(await answer(sent.end(Buffer.alloc(limit - 3))), [200, `{"size":${limit}}`])
    t.strictSame(await answer(open('web').end('abc')), [200, '{"text":"abc"}'])
    const bytes = { 'content-type': 'application/octet-stream' }
    t.strictSame(await answer(open('echo', bytes).end('abc')), [200, 'abc'])
  })

  await t.test('is a 413 past bodyLimit', async (t) => {
    const announced = open('count', { 'content-length': limit + 1 })
    announced.flushHeaders()
    t.strictSame(await answer(announced), tooLarge, 'at once, if its length is known')
    announced.destroy()
    for (const action of ['count', 'pipe', 'web']) {
      const sent = open(action)
      sent.write(Buffer.alloc(limit + 1))
      t.strictSame(await answer(sent), tooLarge, action)
      sent.destroy()
    }
  })

  await t.test('fails, rather than ends, when its client leaves', async (t) => {
    const sent = open('count')
    sent.write('abc')
    await once(events, 'chunk')
    sent.destroy()
    t.match(await once(events, 'failed'), [{ statusCode: 400, message: 'The body is incomplete' }])
  })

  await t.test('that is left unread does not block the connection', async (t) => {
    const ignored = once(events, 'ignored')
    for (const [action, status] of [
      ['peek', 200],
      ['ignore', 200],
      ['ignore-web', 200],
      ['count?_quality=x', 422],
    ] as const)
      t.equal((await answer(open(action).end(Buffer.alloc(limit))))[0], status, action)
    const next = open('count').end('a')
    t.strictSame(await answer(next), [200, '{"size":1}'])
    await t.rejects(text((await ignored)[0]), /answered before its body was read/)
  })

  await t.test('is judged by its headers, and documented', async (t) => {
    t.match(await answer(open('count', { 'content-type': 'image/png' }).end('a')), [
      415,
      /expected video\/mp4/,
    ])
    t.match(await answer(open('count', { 'content-encoding': 'br' }).end('a')), [415, /Content-Encoding br/])
    t.strictSame(errorsOf(await sendRaw(app, 'POST /videos/count')), ['body is required'])
    const injected = await app.inject({
      method: 'POST',
      url: '/videos/count',
      headers: { 'content-type': 'video/mp4' },
      payload: Readable.from(['ab', 'c']),
    })
    t.strictSame(injected.json(), { size: 3 })
    t.strictSame(bodySchemaOf(app.openapi(), 'POST /videos/count', 'video/mp4'), {
      type: 'string',
      format: 'binary',
    })
  })
})
