import { Readable } from 'node:stream'
import t from 'tap'
import { captureLog } from '../../harness/capture-log.js'
import { send } from '../../harness/send.js'
import { startApp } from '../../harness/start-app.js'

export class CursorController {
  getNodeAction() {
    return Readable.from([{ id: 1 }])
  }

  getWebAction() {
    return Readable.toWeb(Readable.from([{ id: 1 }]))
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
