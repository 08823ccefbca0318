import { createReadStream } from 'node:fs'
import { Readable } from 'node:stream'
import { json } from 'node:stream/consumers'
import compress from '@fastify/compress'
import type { FastifyInstance, FastifyReply } from 'fastify'
import t from 'tap'
import { captureLog } from '../../harness/capture-log.js'
import { connect } from '../../harness/connect.js'
import { send } from '../../harness/send.js'
import { startApp } from '../../harness/start-app.js'

export class CursorController {
  getNodeAction() {
    return Readable.from([{ id: 1 }])
  }

  getWebAction() {
    return Readable.toWeb(Readable.from([{ id: 1 }]))
  }

  getLostAction(reply: FastifyReply) {
    reply.type('text/csv')
    return createReadStream(new URL('./no-such.csv', import.meta.url))
  }

  getLinesAction() {
    return Readable.from(['a\n', '', Buffer.from('b\n')])
  }

  getTypedAction(): AsyncIterable<{ id: number }> {
    return Readable.from([{ id: 1, secret: 'x' }])
  }
}

t.test('a stream of objects whose type shows no items is a 500 that gives the fix', async (t) => {
  const log = captureLog()
  const app = await startApp(t, { controllers: [CursorController] }, { server: log.server })
  for (const kind of ['node', 'web']) {
    log.clear()
    const answer = await send(app, `GET /cursors/${kind}`)
    t.strictSame(answer.json(), { code: 500, message: 'Internal Server Error' }, kind)
    t.match(log.lines('error'), [/AsyncIterable<Item>/], kind)
  }
  t.equal((await send(app, 'GET /cursors/lines')).body, 'a\nb\n')
  t.equal((await send(app, 'GET /cursors/typed')).body, '{"id":1}\n')
})

t.test('the error of a stream that fails at once has none of its labels', async (t) => {
  for (const appErrorHandler of [false, true]) {
    const before = async (app: FastifyInstance) => {
      await app.register(compress)
      app.setErrorHandler((_error, _request, reply) => reply.code(500).send({ incident: 1 }))
    }
    const app = await startApp(
      t,
      { controllers: [CursorController], appErrorHandler },
      { server: captureLog().server, before },
    )
    await app.listen({ port: 0, host: '127.0.0.1' })
    t.strictSame(
      await json(await connect(app, '/cursors/lost')),
      appErrorHandler ? { incident: 1 } : { code: 500, message: 'Internal Server Error' },
    )
  }
})
