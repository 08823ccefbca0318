import { once } from 'node:events'
import { json } from 'node:stream/consumers'
import t from 'tap'
import { FileUpload } from 'fastify-phalcon-openapi'
import { captureLog } from '../../harness/capture-log.js'
import { begin } from '../../harness/connect.js'
import { assertDocumented } from '../../harness/contract.js'
import { encodeForm, upload, type Part } from '../../harness/multipart.js'
import { answerOf, sendRaw } from '../../harness/send.js'
import { startApp } from '../../harness/start-app.js'

const MIB = 2 ** 20
let calls = 0

export class Video {
  @FileUpload({ maxSize: '12M' }) video!: File
}

export class BackupController {
  createAction(body: { files: File[] }) {
    calls++
    return body.files.map((file) => file.size)
  }

  videoAction(body: Video) {
    return body.video.size
  }
}

const file = (size: number, name = 'files'): Part => [name, new File([Buffer.alloc(size, 'x')], 'a.bin')]
const files = (count: number) => Array.from({ length: count }, () => file(1))

t.test('upload limits', async (t) => {
  const log = captureLog()
  const app = await startApp(t, { controllers: [BackupController] }, { server: log.server })
  await app.listen({ host: '127.0.0.1', port: 0 })

  /** Sends the bytes in chunks, and leaves the request open. */
  function leaveOpen(headers: Record<string, string>, bytes: Buffer) {
    const client = begin(app, '/backups', { method: 'POST', headers })
    // Either side cuts these connections on purpose.
    client.on('error', () => {})
    client.write(bytes)
    return client
  }

  async function post(headers: Record<string, string>, bytes: Buffer) {
    const [response] = await once(leaveOpen(headers, bytes).end(), 'response')
    return [response.statusCode, await json(response)]
  }

  await t.test('a file may have 10 MiB, and no more', async (t) => {
    t.strictSame(answerOf(await upload(app, '/backups', [file(10 * MIB)])), [201, [10 * MIB]])
    const response = await upload(app, '/backups', [file(10 * MIB + 1)])
    t.match(answerOf(response), [413, { code: 413 }])
    assertDocumented(t, app, 'POST /backups', response)
  })

  await t.test('maxSize can raise that limit', async (t) => {
    t.strictSame(answerOf(await upload(app, '/backups/video', [file(11 * MIB, 'video')])), [200, 11 * MIB])
  })

  await t.test('a request may have 20 files, and no more', async (t) => {
    t.equal((await upload(app, '/backups', files(20))).statusCode, 201)
    t.match(answerOf(await upload(app, '/backups', files(21))), [413, { code: 413 }])
  })

  await t.test('a limit is enforced before the body has ended', async (t) => {
    for (const parts of [[file(10 * MIB + 4096)], [...files(20), file(4096)]]) {
      const { headers, payload } = await encodeForm(parts)
      const client = leaveOpen(headers, payload.subarray(0, -1024))
      const [response] = await once(client, 'response')
      client.destroy()
      t.equal(response.statusCode, 413)
    }
  })

  await t.test('a truncated body is a 400, and the action does not run', async (t) => {
    const { headers, payload } = await encodeForm([file(10), file(4096)])
    const before = calls
    const cuts = { "a part's headers": 80, 'a file': -1024, 'the last boundary': -10 }
    for (const [place, end] of Object.entries(cuts)) {
      t.match(await post(headers, payload.subarray(0, end)), [400, { code: 400 }], `cut in ${place}`)
    }
    const noBoundary = await sendRaw(app, 'POST /backups', payload, { 'content-type': 'multipart/form-data' })
    t.equal(noBoundary.statusCode, 400, 'no boundary')
    t.equal(calls, before)
  })

  await t.test('an aborted upload runs no action, logs no error, and the server goes on', async (t) => {
    const { headers, payload } = await encodeForm([file(10), file(4096)])
    const before = calls
    log.clear()

    const arrived = once(app.server, 'request')
    const client = leaveOpen(headers, payload.subarray(0, -1024))
    const [, response] = await arrived
    const closed = once(response, 'close')
    client.destroy()
    await closed

    t.strictSame(await post(headers, payload), [201, [10, 4096]])
    t.equal(calls, before + 1)
    t.strictSame(log.lines('error'), [])
  })
})
