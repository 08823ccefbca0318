import t from 'tap'
import { bothWays } from '../../harness/both-ways.js'
import { bodySchemaOf, fieldsOf, responseSchemaOf } from '../../harness/document.js'
import { answerOf, errorsOf, send } from '../../harness/send.js'
import { checkAnswers } from './check-rows.js'
import { AccountController, received } from './fixtures/access.js'

const given = { name: 'Kim', password: 'secret' }
const stored = { id: 1, state: 'new', name: 'Kim' }
const whole = { ...stored, initial: 'K', size: 3 }

t.test('one class serves both directions', (t) =>
  bothWays(t, { controllers: [AccountController], strict: true }, async (t, app) => {
    const created = await send(app, 'POST /accounts', { ...given, id: 7, state: 'admin', initial: 'X' })
    t.strictSame(answerOf(created), [201, whole])
    t.same(received.pop(), { ...given, state: 'new' }, 'a read-only field keeps its default')
    t.strictSame(errorsOf(await send(app, 'POST /accounts', { name: 'Kim' })), ['password is required'])

    const member = await send(app, 'POST /accounts/member', { ...given, id: 7, recovery: 'x', colour: 'red' })
    t.strictSame(
      answerOf(member),
      [200, { id: 1, name: 'Kim', colour: 'red' }],
      'an index signature is no way round',
    )
    t.strictSame(received.pop(), { ...given, recovery: 'x', colour: 'red' })
    t.strictSame(answerOf(await send(app, 'POST /accounts/find', { id: 7 })), [200, { id: 7 }])

    await checkAnswers(t, app, '/accounts', {
      spread: { ...stored, rank: 1 },
      partial: whole,
      listed: { name: 'Kim' },
      shouted: { NAME: 'Kim' },
      draft: { name: 'Kim' },
      joined: whole,
    })
    const document = app.openapi()
    t.strictSame(fieldsOf(document, bodySchemaOf(document, 'POST /accounts')), Object.keys(given))
    t.strictSame(fieldsOf(document, responseSchemaOf(document, 'POST /accounts', 201)), Object.keys(whole))
  }),
)
