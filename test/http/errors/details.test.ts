import { ApiController, HttpError, type int } from 'fastify-phalcon-openapi'
import t from 'tap'
import { captureLog } from '../../harness/capture-log.js'
import { assertDocumented } from '../../harness/contract.js'
import { responseSchemaOf } from '../../harness/document.js'
import { send } from '../../harness/send.js'
import { startApp } from '../../harness/start-app.js'

export interface Shortage {
  sku: string
  left: int
}

const row = { sku: 'a', left: 2, cost: 9 }
const shortage: Shortage = row
const sent = { sku: 'a', left: 2 }
const unfollowed: unknown[] = []

export class Stated extends HttpError<409, Shortage> {
  constructor() {
    super(409, 'Short', { details: row })
  }
}
export class Passed extends HttpError {
  constructor(details: Shortage) {
    super(409, 'Short', { details })
  }
}
export class Generic<Details> extends HttpError<409, Details> {
  constructor(options: { details: Details }) {
    super(409, 'Short', options)
  }
}
export class Private extends HttpError {
  override details = row
}

function conflict(details?: unknown): never {
  throw new HttpError(409, 'Short', { details })
}

export class StockController extends ApiController {
  thrownAction() {
    throw new HttpError(409, 'Short', { details: shortage })
  }
  returnedAction() {
    return this.error(409, 'Short', shortage)
  }
  returnedErrorAction() {
    return new HttpError(409, 'Short', { details: shortage })
  }
  statedAction() {
    throw new Stated()
  }
  passedAction() {
    throw new Passed(row)
  }
  genericAction() {
    throw new Generic({ details: shortage })
  }
  helperAction() {
    conflict(shortage)
  }
  /** @throws {Stated} */
  taggedAction() {
    throw unfollowed[0]
  }

  getEitherAction(bare: boolean) {
    conflict(bare ? undefined : { until: new Date(0) })
  }
  helperWithoutAction() {
    conflict()
  }
  privateAction() {
    throw new Private(409)
  }
  unfollowedAction() {
    throw unfollowed[0]
  }
  liarAction() {
    conflict({ sku: 5 } as never as Shortage)
  }
}

for (const errorFormat of ['phalcon', 'problem']) {
  t.test(`details are filtered and documented by their type, as ${errorFormat}`, async (t) => {
    const app = await startApp(t, { controllers: [StockController], errorFormat, strict: true })
    unfollowed[0] = new Stated()
    for (const name of [
      'thrown',
      'returned',
      'returned-error',
      'stated',
      'passed',
      'generic',
      'helper',
      'tagged',
    ]) {
      const route = `POST /stocks/${name}`
      const response = await send(app, route)
      t.strictSame([response.statusCode, response.json().details], [409, sent], name)
      assertDocumented(t, app, route, response)
      if (errorFormat === 'phalcon')
        t.match(responseSchemaOf(app.openapi(), route, 409).allOf[1], {
          properties: { details: { $ref: '#/components/schemas/Shortage' } },
          required: ['details'],
        })
    }
  })
}

t.test('details that may be absent, or that no type vouches for', async (t) => {
  const log = captureLog()
  const app = await startApp(t, { controllers: [StockController] }, { server: log.server })
  const detailsOf = async (route: string, query = '') => {
    const response = await send(app, route + query)
    t.equal(response.statusCode, 409)
    assertDocumented(t, app, route, response)
    return response.json().details
  }
  t.strictSame(await detailsOf('GET /stocks/either', '?bare=false'), { until: '1970-01-01T00:00:00.000Z' })
  t.equal(await detailsOf('GET /stocks/either', '?bare=true'), undefined)
  t.equal(await detailsOf('POST /stocks/helper-without'), undefined)
  t.equal(await detailsOf('POST /stocks/private'), undefined, "a subclass's own field is not sent")
  t.strictSame(log.lines('warn'), [])

  unfollowed[0] = new Stated()
  for (const _time of [1, 2]) t.equal(await detailsOf('POST /stocks/unfollowed'), undefined)
  t.match(log.lines('warn'), { length: 1, 0: /FST_PHALCON_UNREAD_ERROR.*@throws/ }, 'said once, with the fix')

  t.strictSame((await send(app, 'POST /stocks/liar')).json(), { code: 409, message: 'Short' })
  t.match(log.lines('error'), [/details of its 409.*sku must be/])
})
