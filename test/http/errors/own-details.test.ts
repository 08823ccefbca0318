import { HttpError } from 'fastify-phalcon-openapi'
import t from 'tap'
import { startWatched } from '../../harness/both-ways.js'
import { responseSchemaOf } from '../../harness/document.js'
import { send } from '../../harness/send.js'

class Noted extends HttpError<402> {
  override details = { note: 'private' }
}

class Wrapping extends HttpError<409> {
  constructor(options: ErrorOptions & { details: Error }) {
    super(409, 'Conflict', options)
  }
}

export class PaymentController {
  /** @throws {Noted} */
  notedAction() {
    throw [new Noted(402)][0] as unknown
  }
  wrappedAction() {
    throw new Wrapping({ details: new Error('private') })
  }
}

t.test("a subclass's own details are not documented, and unreadable ones do not stop start-up", async (t) => {
  const { app, warnings } = await startWatched(t, { controllers: [PaymentController] })
  t.match(warnings, {
    length: 1,
    0: { code: 'FST_PHALCON_UNREAD_ERROR', text: /wrappedAction.*no JSON form/ },
  })
  t.notMatch(JSON.stringify(responseSchemaOf(app.openapi(), 'POST /payments/noted', 402)), /details/)
  t.strictSame((await send(app, 'POST /payments/noted')).json(), { code: 402, message: 'Payment Required' })
  t.strictSame((await send(app, 'POST /payments/wrapped')).json(), { code: 409, message: 'Conflict' })
})
