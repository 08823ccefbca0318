import t from 'tap'
import { bothWays } from '../../harness/both-ways.js'
import { captureLog } from '../../harness/capture-log.js'
import { operationOf, refTo, statusesOf } from '../../harness/document.js'
import { answerOf, send } from '../../harness/send.js'
import { startApp } from '../../harness/start-app.js'
import { connect, readAll } from '../../harness/connect.js'
import { FeedController, Tick } from './fixtures/feeds.js'

const controllers = [FeedController]
const sse = { accept: 'text/event-stream' }
const lines = '{"n":1}\n{"n":2}\n'
const events = 'data: {"n":1}\n\ndata: {"n":2}\n\n'

t.test('the items of an async iterable are filtered, framed and documented', (t) =>
  bothWays(t, { controllers, dtos: [Tick] }, async (t, app, warnings) => {
    const contentOf = (path: string) => operationOf(app.openapi(), `GET ${path}`).responses[200].content
    const framed = { schema: { type: 'string' }, 'x-itemSchema': refTo('Tick') }
    t.strictSame(warnings, [])
    for (const path of ['', '/returned', '/cursor', '/web', '/wrapped', '/named'].map(
      (end) => `/feeds${end}`,
    )) {
      t.equal((await send(app, `GET ${path}`)).body, lines, path)
      t.equal((await send(app, `GET ${path}`, undefined, sse)).body, events)
      t.strictSame(contentOf(path), { 'text/event-stream': framed, 'application/jsonl': framed })
    }
    t.equal((await send(app, 'GET /feeds/stages')).body, '{"stage":"start"}\n{"stage":"work","done":1}\n')
    t.equal((await send(app, 'GET /feeds/wrapped')).headers['x-feed'], 'a')
    t.hasStrict(await send(app, 'GET /feeds?upTo=0'), { statusCode: 200, body: '' }, 'a stream may be empty')
    t.strictSame(statusesOf(app.openapi(), 'GET /feeds/failing'), ['200', '404', '409', '422', 'default'])

    for (const [path, type, body] of [
      ['/feeds/csv', 'text/csv', 'a,b\n1,2\n'],
      ['/feeds/ndjson', 'application/x-ndjson', lines],
    ] as const) {
      t.hasStrict(await send(app, `GET ${path}`, undefined, sse), { body, headers: { 'content-type': type } })
      t.strictSame(Object.keys(contentOf(path)), [type])
    }
  }),
)

t.test('streams', async (t) => {
  const log = captureLog()
  const shared = new FeedController()
  const app = await startApp(t, { controllers, createController: () => shared }, { server: log.server })
  await app.listen({ host: '127.0.0.1', port: 0 })

  await t.test('events are for a request that accepts them by name', async (t) => {
    const types = {
      'Text/Event-Stream': 'text/event-stream',
      'application/json, text/event-stream;q=0.5': 'text/event-stream',
      'text/event-stream; q=0, */*': 'application/jsonl',
      'text/*': 'application/jsonl',
      '*/*': 'application/jsonl',
    }
    for (const [accept, type] of Object.entries(types)) {
      const { headers } = await send(app, 'GET /feeds', undefined, { accept })
      t.hasStrict(headers, { 'content-type': type, vary: 'Accept' }, accept)
    }
  })

  await t.test('line breaks in an item add neither an event nor a line', async (t) => {
    const text = 'a\n\nevent: forged\r\ndata: b\r'
    const url = `GET /feeds/words?text=${encodeURIComponent(text)}`
    t.equal((await send(app, url, undefined, sse)).body, `data: ${JSON.stringify(text)}\n\n`)
    t.equal((await send(app, url)).body, `${JSON.stringify(text)}\n`)
  })

  await t.test('a shared controller sees its own request at every item', async (t) => {
    const urls = ['/feeds/path?a', '/feeds/path?b']
    const bodies = await Promise.all(urls.map(async (url) => (await send(app, `GET ${url}`)).body))
    t.strictSame(
      bodies,
      urls.map((url) => `"${url}"\n`.repeat(2)),
    )
  })

  const errors = {
    refuse: { code: 409, message: 'Line one\n\nevent: forged' },
    return: { code: 404, message: 'Not Found' },
    crash: { code: 500, message: 'Internal Server Error' },
    lie: { code: 500, message: 'Internal Server Error' },
  }

  await t.test('an error before the first item is an ordinary answer', async (t) => {
    for (const [how, body] of Object.entries(errors)) {
      const response = await send(app, `GET /feeds/failing?after=0&how=${how}`, undefined, sse)
      t.strictSame(answerOf(response), [body.code, body], how)
    }
  })

  await t.test('a later one is logged, and the client can tell it from the end', async (t) => {
    for (const [how, body] of Object.entries(errors)) {
      log.clear()
      const url = `/feeds/failing?after=2&how=${how}`
      const told = await readAll(await connect(app, url, { headers: sse }))
      t.equal(String(told.bytes), `${events}event: error\ndata: ${JSON.stringify(body)}\n\n`, how)
      const broken = await readAll(await connect(app, url))
      t.strictSame([String(broken.bytes), broken.isComplete], [lines, false])
      t.equal(log.lines('error').length, 2)
    }
    t.ok((await readAll(await connect(app, '/feeds'))).isComplete)
  })

  await t.test('a stream that its type hides is refused, not sent as {}', async (t) => {
    t.equal((await send(app, 'GET /feeds/untyped')).statusCode, 500)
    t.match(log.lines('error').at(-1), 'Declare it as AsyncIterable<Item>')
  })
})
