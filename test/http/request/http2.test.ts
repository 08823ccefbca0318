import { EventEmitter, once } from 'node:events'
import http2, { type OutgoingHttpHeaders } from 'node:http2'
import { text } from 'node:stream/consumers'
import { setImmediate } from 'node:timers/promises'
import type { Body, int } from 'fastify-phalcon-openapi'
import t from 'tap'
import { encodeForm } from '../../harness/multipart.js'
import { startApp } from '../../harness/start-app.js'

const events = new EventEmitter()
const calls: unknown[] = []

export class Filter {
  status?: string
}
export class Note {
  text!: string
}

export class JobController {
  startAction(dryRun: boolean = false) {
    return { dryRun }
  }
  deleteAllAction(filter: Filter) {
    calls.push(filter)
  }
  attachAction(body: { file: File }) {
    return { size: body.file.size as int }
  }
  importAction(csv: Body<string, 'text/csv'>) {
    calls.push(csv)
  }
  storeAction(bytes: Body<Buffer>) {
    return { size: bytes.length as int }
  }
  noteAction(note: Note) {
    return note
  }
  pingAction() {}
}

t.test("over HTTP/2, Node's client announces no body", async (t) => {
  const app = await startApp(
    t,
    { controllers: [JobController] },
    {
      server: { http2: true } as never,
      before(app) {
        app.addHook('onRequest', async () => void events.emit('request'))
        app.addHook('onError', async (_request, _reply, error) => void events.emit('failed', error))
      },
      async after(app) {
        app.post('/notes', { schema: { body: await app.schemaOf(Note) } }, async ({ body }) => body)
      },
    },
  )
  const session = http2.connect(await app.listen({ host: '127.0.0.1', port: 0 }))
  t.teardown(() => session.destroy())
  const json = { 'content-type': 'application/json' }

  function begin(route: string, headers: OutgoingHttpHeaders) {
    const [method, path] = route.split(' ')
    return session.request({ ':method': method, ':path': path, ...headers }, { endStream: false })
  }
  /** The body follows only once the server has the headers. */
  async function answer(route: string, headers: OutgoingHttpHeaders, body?: string | Buffer) {
    const stream = begin(route, headers)
    const answered = once(stream, 'response')
    await once(events, 'request')
    stream.end(body)
    const [{ ':status': status }] = await answered
    const sent = await text(stream)
    return [status, sent && JSON.parse(sent)]
  }

  await t.test('which is read all the same', async (t) => {
    t.strictSame(await answer('POST /jobs/start', json, '{"dryRun":true}'), [200, { dryRun: true }])
    t.strictSame(await answer('POST /notes', json, '{"text":"a"}'), [200, { text: 'a' }])
    const { headers, payload } = await encodeForm([['file', new File(['abc'], 'a.txt')]])
    t.strictSame(await answer('POST /jobs/attach', headers, payload), [200, { size: 3 }])
  })

  await t.test('also without a type', async (t) => {
    t.strictSame(await answer('POST /jobs/store', {}, 'abc'), [200, { size: 3 }])
    for (const route of ['POST /jobs/start', 'POST /jobs/note', 'POST /notes'])
      t.equal((await answer(route, {}, '{"dryRun":true}'))[0], 415, route)
  })

  await t.test('a DELETE does not lose its filter', async (t) => {
    for (const headers of [json, {}])
      t.match(await answer('DELETE /jobs/all', headers, '{"status":"old"}'), [
        400,
        { message: /takes no body/ },
      ])
    t.strictSame(calls, [])
  })

  await t.test('a stream that ends with no bytes has no body', async (t) => {
    for (const headers of [json, {}]) {
      t.strictSame(await answer('POST /jobs/start', headers), [200, { dryRun: false }])
      t.strictSame(await answer('POST /jobs/ping', headers), [200, ''])
    }
    t.match(await answer('POST /jobs/note', {}), [422, { errors: ['body is required'] }])
    t.match(await answer('POST /jobs/note', json), [400, { message: 'Invalid JSON body' }])
  })

  await t.test('a part of a body never passes for the whole', async (t) => {
    for (const part of ['a,b\n1,', '']) {
      const stream = begin('POST /jobs/import', { 'content-type': 'text/csv' }).on('error', () => {})
      await once(events, 'request')
      await new Promise((sent) => stream.write(part, sent))
      await new Promise((arrived) => session.ping(arrived))
      const failed = once(events, 'failed')
      stream.destroy(new Error('The client has left'))
      t.match(await failed, [{ statusCode: 400, message: 'The body is incomplete' }])
    }
    await setImmediate()
    t.strictSame(calls, [])
  })
})
