import { once } from 'node:events'
import http from 'node:http'
import http2 from 'node:http2'
import type { AddressInfo } from 'node:net'
import { setImmediate as nextTurn } from 'node:timers/promises'
import t, { type Test } from 'tap'
import { captureLog } from '../../harness/capture-log.js'
import { send } from '../../harness/send.js'
import { startApp } from '../../harness/start-app.js'
import { connect, open, readAll } from '../../harness/connect.js'
import { FeedController, news, tally } from './fixtures/feeds.js'

const headers = { accept: 'text/event-stream' }
const log = captureLog()

/** The intervals of 15 seconds that are running, which the tests set off by hand. */
const heartbeats = new Map<unknown, () => void>()
const { setInterval: start, clearInterval: clear } = globalThis
globalThis.setInterval = ((beat: () => void, delay: number) => {
  const timer = start(beat, delay)
  if (delay === 15_000) heartbeats.set(timer, beat)
  return timer
}) as typeof setInterval
globalThis.clearInterval = (timer) => {
  heartbeats.delete(timer)
  clear(timer)
}

async function listening(t: Test, server: object = {}) {
  const options = { ...log.server, forceCloseConnections: 'idle' as const, ...server }
  const app = await startApp(t, { controllers: [FeedController] }, { server: options })
  await app.listen({ host: '127.0.0.1', port: 0 })
  return app
}

async function allEnded(): Promise<void> {
  while (tally.ended < tally.started) await once(news, 'ended')
}

/** Until the generator has made nothing for many turns of the event loop. */
async function stalled(): Promise<number> {
  for (let calm = 0, made = -1; calm < 50; made = tally.made, await nextTurn())
    calm = tally.made === made ? calm + 1 : 0
  return tally.made
}

t.test('a stream lives as long as its client', async (t) => {
  const app = await listening(t)

  await t.test('a slow client slows the generator', async (t) => {
    const response = await connect(app, '/feeds/endless')
    const made = await stalled()
    t.ok(made < 30_000, 'only the buffers of the connection are filled', { made })
    let length = 0
    for await (const chunk of response) if ((length += chunk.length) > (made + 100) * 1100) break
    t.ok(tally.made > made, 'and it goes on when the client does')
    await allEnded()
  })

  await t.test('after 1,000 clients leave, every generator has ended and no timer is left', async (t) => {
    const before = tally.started
    const json = { ...headers, 'content-type': 'application/json' }
    const leave = async (index: number) => {
      const response = await (index % 250 === 0
        ? connect(app, '/feeds/endless', { headers })
        : index % 2 === 0
          ? connect(app, '/feeds/idle', { headers })
          : connect(app, '/feeds/ask', { method: 'POST', headers: json, body: '{"greet":true}' }))
      await once(response, 'data')
      response.destroy()
    }
    for (let done = 0; done < 1000; done += 50)
      await Promise.all(Array.from({ length: 50 }, (_, index) => leave(done + index)))
    await allEnded()
    t.strictSame([tally.started - before, heartbeats.size, news.listenerCount('tick')], [1000, 0, 0])
  })

  await t.test('also one that leaves before the first item, and HEAD', async (t) => {
    const request = open(app, '/feeds/idle?greet=false', { headers }).on('error', () => {})
    await once(news, 'started')
    request.destroy()
    t.hasStrict(await send(app, 'HEAD /feeds/endless'), { statusCode: 200, body: '' })
    await allEnded()
    t.equal(heartbeats.size, 0)
  })

  await t.test('an idle event stream gets comments, even before its first item', async (t) => {
    const connecting = connect(app, '/feeds/idle?greet=false', { headers })
    await once(news, 'started')
    const [beat] = heartbeats.values()
    beat!()
    const response = (await connecting).setEncoding('utf8')
    const next = async () => (await once(response, 'data'))[0]
    t.equal(await next(), ': keep-alive\n\n')
    news.emit('tick', 7)
    t.equal(await next(), 'data: {"n":7}\n\n')
    beat!()
    t.equal(await next(), ': keep-alive\n\n')
    response.destroy()
    await allEnded()

    const quiet = await connect(app, '/feeds/idle')
    t.equal(heartbeats.size, 0, 'JSON Lines has no comments')
    quiet.destroy()
    await allEnded()
  })

  t.strictSame([log.lines('error'), log.lines('warn')], [[], []], 'leaving is no error')
})

t.test('open streams do not keep app.close() waiting', async (t) => {
  const app = await listening(t)
  const agent = new http.Agent({ keepAlive: true })
  const events = readAll(await connect(app, '/feeds/idle', { headers, agent }))
  const lines = readAll(await connect(app, '/feeds/idle', { agent }))
  const unread = await connect(app, '/feeds/endless', { headers, agent })
  const unbegun = connect(app, '/feeds/idle?greet=false', { agent })
  await once(news, 'started')
  await stalled()
  await app.close()
  await allEnded()
  const goodbye = 'event: error\ndata: {"code":503,"message":"Service Unavailable"}\n\n'
  t.equal(String((await events).bytes), `data: {"n":0}\n\n${goodbye}`)
  t.equal((await lines).isComplete, false)
  t.equal((await readAll(unread)).isComplete, false)
  t.equal((await unbegun).resume().statusCode, 503)
  t.equal(heartbeats.size, 0)
})

t.test(
  'over HTTP/2, a client that leaves ends the generator, and a late error resets the stream',
  async (t) => {
    const app = await listening(t, { http2: true, forceCloseConnections: true })
    const session = http2.connect(`http://127.0.0.1:${(app.server.address() as AddressInfo).port}`)
    const idle = session.request({ ':path': '/feeds/idle' })
    await once(idle, 'data')
    idle.close(http2.constants.NGHTTP2_CANCEL)
    await allEnded()
    const failing = session.request({ ':path': '/feeds/failing?after=1&how=crash' }).resume()
    t.match(await once(failing, 'error'), [{ code: 'ERR_HTTP2_STREAM_ERROR' }])
    session.close()
  },
)
