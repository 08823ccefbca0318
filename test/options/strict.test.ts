import t from 'tap'
import { startWatched } from '../harness/both-ways.js'
import { startUpError } from '../harness/start-app.js'

export class NoteController {
  createAction(body: { /** @maxLenght 5 */ text: string }) {
    return body
  }
}

export class PingController {
  listAction() {
    return ['pong']
  }
}

for (const strict of [true, 'all']) {
  t.test(`strict: ${strict} makes a misspelled tag an error`, async (t) => {
    const error = await startUpError(t, { controllers: [NoteController], strict })
    t.equal(error.code, 'FST_PHALCON_UNREAD_TAG')
  })
}

t.test('strict: all starts an app that has nothing to report', async (t) => {
  const { warnings } = await startWatched(t, { controllers: [PingController], strict: 'all' })
  t.strictSame(warnings, [])
})

t.test('any other value is refused', async (t) => {
  const error = await startUpError(t, { strict: 'true' })
  t.match(error.message, `Option "strict" must be true, false or 'all'`)
})
