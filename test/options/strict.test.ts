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

export interface Card {
  number: string /** @writeOnly */
  // @minimum 1
  limit: number
  /* @readOnly */
  id: number
  holder: string // @maxLength 5
  // It needs no @minimum.
  balance: number // Nor @maximum.
}

export class CardController {
  createAction(_body: Card) {}
}

t.test('a tag in a comment that is not read is reported', async (t) => {
  const { warnings } = await startWatched(t, { controllers: [CardController], strict: true })
  t.strictSame(
    warnings.map(({ code, text }) => `${code} ${/Card\.\w+: the tag @\w+/.exec(text)}`),
    [
      'FST_PHALCON_MISPLACED_TAG Card.number: the tag @writeOnly',
      'FST_PHALCON_MISPLACED_TAG Card.limit: the tag @minimum',
      'FST_PHALCON_MISPLACED_TAG Card.id: the tag @readOnly',
      'FST_PHALCON_MISPLACED_TAG Card.holder: the tag @maxLength',
    ],
  )
})

export interface Raw {}

export class RawController {
  createAction(_body: { raw: Raw }) {}
}

t.test('a later case of an earlier code is a warning under strict: true too', async (t) => {
  const code = 'FST_PHALCON_EMPTY_TYPE'
  const { warnings } = await startWatched(t, { controllers: [RawController], strict: true })
  t.match(warnings, [{ code }])
  t.match(await startUpError(t, { controllers: [RawController], strict: 'all' }), { code })
})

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
