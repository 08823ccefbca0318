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

export class Loan {
  /** @default 5 */
  fee?: number
  /** @default 14 */
  days?: number = 14
  /** @defaultValue 'EUR' */
  currency?: string
}

export class LoanController {
  createAction(body: Loan) {
    return body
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

t.test('a later code is a warning under strict: true, and an error under all', async (t) => {
  const code = 'FST_PHALCON_UNAPPLIED_DEFAULT'
  const { warnings } = await startWatched(t, { controllers: [LoanController], strict: true })
  t.equal(warnings.length, 1)
  t.match(warnings[0], { code, text: /Loan\.fee: the tag @default is not applied/ })
  t.match(await startUpError(t, { controllers: [LoanController], strict: 'all' }), { code })
})

t.test('any other value is refused', async (t) => {
  const error = await startUpError(t, { strict: 'true' })
  t.match(error.message, `Option "strict" must be true, false or 'all'`)
})
