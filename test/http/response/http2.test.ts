import { once } from 'node:events'
import http2 from 'node:http2'
import { Readable } from 'node:stream'
import { setTimeout } from 'node:timers/promises'
import type { FastifyReply } from 'fastify'
import { ApiSecurity, type Header } from 'fastify-phalcon-openapi'
import t from 'tap'
import { startApp } from '../../harness/start-app.js'

async function* bytes(fails: boolean) {
  yield Buffer.from('abc')
  await setTimeout(20)
  if (fails) throw new Error('The disk is gone')
}

const webStream = (fails: boolean) =>
  Readable.toWeb(Readable.from(bytes(fails))) as ReadableStream<Uint8Array>

export class FileController {
  getNodeAction(fails: boolean): Readable {
    return Readable.from(bytes(fails))
  }
  getWebAction(fails: boolean) {
    return webStream(fails)
  }
  getResponseAction(fails: boolean) {
    return new Response(webStream(fails), { headers: { 'Keep-Alive': 'timeout=5' } })
  }
  getSentAction(fails: boolean, reply: FastifyReply) {
    return reply.send(Readable.from(bytes(fails)))
  }
  async getRawAction(fails: boolean, reply: FastifyReply) {
    reply.hijack().raw.write('abc')
    await setTimeout(20)
    if (fails) reply.raw.destroy()
    else reply.raw.end()
  }
  getHostAction(host: Header<string>, reply: FastifyReply) {
    reply.header('Keep-Alive', 'timeout=5').header('Content-Language', ['en', 'de'])
    reply.header('Set-Cookie', ['a=1', 'b=2']).header('X-Padded', ' a ')
    return { host }
  }
  @ApiSecurity('bearerAuth')
  getRefusedAction() {
    return new Response('No', { status: 401 })
  }
}

t.test('answers over HTTP/2', async (t) => {
  const app = await startApp(
    t,
    {
      controllers: [FileController],
      security: { bearerAuth: { type: 'http', scheme: 'bearer' } },
      authenticate: { bearerAuth: () => 'kim' },
    },
    { server: { http2: true } as never },
  )
  const url = new URL(await app.listen({ host: '127.0.0.1', port: 0 }))
  const session = http2.connect(url)

  async function get(path: string) {
    const stream = session.request({ ':path': `/files/${path}` })
    let body = ''
    stream.on('data', (chunk) => (body += chunk)).on('error', () => {})
    const closed = new Promise((resolve) => stream.once('close', resolve))
    const [headers] = await once(stream, 'response')
    await closed
    return { headers, body, isReset: stream.rstCode !== http2.constants.NGHTTP2_NO_ERROR }
  }

  for (const kind of ['node', 'web', 'response', 'sent', 'raw']) {
    t.has(await get(`${kind}?fails=false`), { body: 'abc', isReset: false }, `${kind}: a whole stream ends`)
    t.has(await get(`${kind}?fails=true`), { isReset: true }, `${kind}: a failed one is reset`)
  }

  const { headers, body } = await get('host')
  t.strictSame(JSON.parse(body), { host: url.host })
  t.has(headers, { 'content-language': 'en, de', 'x-padded': 'a', 'set-cookie': ['a=1', 'b=2'] })
  t.equal(headers['keep-alive'], undefined)
  t.has((await get('refused')).headers, { ':status': 401, 'www-authenticate': 'Bearer' })
  session.destroy()
})
