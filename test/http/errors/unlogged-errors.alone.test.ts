import t from 'tap'
import { send } from '../../harness/send.js'
import { startApp } from '../../harness/start-app.js'

export class FaultController {
  listAction() {
    throw new Error('the disk is full')
  }
}

t.test('without a logger, the first 500 shows its cause as a warning', async (t) => {
  const warnings = t.capture(process, 'emitWarning')
  const app = await startApp(t, { controllers: [FaultController] })
  for (const _ of [1, 2]) t.notMatch((await send(app, 'GET /faults')).body, 'disk')
  t.strictSame(
    warnings.args().map(([text]) => text),
    ['GET /faults failed: the disk is full'],
  )
})
