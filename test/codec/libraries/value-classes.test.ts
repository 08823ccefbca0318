import { ObjectId } from 'bson'
import { Decimal } from 'decimal.js'
import { Get } from 'fastify-phalcon-openapi'
import { DateTime, Duration } from 'luxon'
import t from 'tap'
import { bothWays } from '../../harness/both-ways.js'
import { assertDocumented, documentAccepts } from '../../harness/contract.js'
import { errorsOf, send } from '../../harness/send.js'

export class Sku {
  constructor(readonly code: string) {
    if (!/^[A-Z]+$/.test(code)) throw new RangeError('no SKU')
  }
  toJSON(): string {
    return this.code
  }
}

export class Offer {
  price?: Decimal
  limit?: Decimal | 'none' | null
  /** @uniqueItems */
  steps?: Decimal[]
  owner?: ObjectId
  at?: DateTime
  home?: URL
  sku?: Sku
  bytes?: Buffer
  raw?: Uint8Array
  /** @format date */
  day?: Date
}

export class OfferController {
  createAction(body: Offer) {
    return { body, classes: Object.values(body).map((value) => String(value?.constructor.name)) }
  }
  @Get('/{id}') findAction(id: ObjectId, above: Decimal[], /** @format date */ on: Date) {
    return { id, sum: Decimal.sum(...above), time: on.getTime() }
  }
}

const scalars = [
  [Decimal, (text: string) => new Decimal(text)],
  [ObjectId, (text: string) => new ObjectId(text)],
  [DateTime, (text: string) => DateTime.fromISO(text, { setZone: true })],
  [Sku, (text: string) => new Sku(text)],
]
const id = '65f1c0ffee65f1c0ffee65f1'

const accepted: [field: string, sent: unknown, type: string][] = [
  ['price', '0.1000000000000000000001', Decimal.name],
  ['limit', '1.5', Decimal.name],
  ['limit', 'none', 'String'],
  ['limit', null, 'undefined'],
  ['owner', id, ObjectId.name],
  ['at', '2027-01-01T10:00:00.000+02:00', DateTime.name],
  ['home', 'https://example.com/a?b=1', 'URL'],
  ['sku', 'AB', Sku.name],
  ['bytes', 'AP8=', 'Buffer'],
  ['raw', '', 'Buffer'],
  ['day', '2028-02-29', 'Date'],
]

const refused: [body: object, ...errors: string[]][] = [
  [{ price: 'cheap', owner: 'me' }, 'price must be a valid Decimal', 'owner must be a valid ObjectId'],
  [{ price: 1.5 }, 'price must be of type string'],
  [{ price: { d: [1], e: 0, s: 1 } }, 'price must be of type string'],
  [{ steps: ['1.5', '1.50'] }, 'steps must not have duplicate items'],
  [{ at: 'noon' }, 'at must be a valid DateTime'],
  [{ home: '/a' }, 'home must be a valid URL'],
  [{ sku: 'ab' }, 'sku must be a valid Sku'],
  [{ bytes: 'a' }, 'bytes must be a valid base64 text'],
  [{ day: '2027-02-29' }, 'day must be a valid date'],
  [{ day: '2027-01-01T00:00:00Z' }, 'day must be a valid date'],
]

t.test('value classes, bytes and days are text', (t) =>
  bothWays(t, { controllers: [OfferController], scalars }, async (t, app, warnings) => {
    t.strictSame(warnings, [])
    for (const [field, sent, type] of accepted) {
      const body = { [field]: sent }
      const response = await send(app, 'POST /offers', body)
      t.strictSame(response.json(), { body, classes: [type] }, `${field} is a ${type}, and comes back`)
      t.ok(documentAccepts(app, 'POST /offers', body))
      assertDocumented(t, app, 'POST /offers', response)
    }
    for (const [body, ...errors] of refused)
      t.strictSame(errorsOf(await send(app, 'POST /offers', body)), errors)

    const found = await send(app, `GET /offers/${id}?above=0.1&above=0.2&on=1970-01-02`)
    t.strictSame(found.json(), { id, sum: '0.3', time: 86_400_000 }, 'in a path and a query')
    t.equal((await send(app, 'GET /offers/1?above=1&on=1970-01-02')).statusCode, 404)
  }),
)

export class Money {
  amount = 0
  toJSON(): string {
    return `${this.amount} EUR`
  }
}

export class UnlistedController {
  createAction(body: { wait?: Duration; money?: Money }) {
    return body
  }
  @Get('/wait') waitAction() {
    return { wait: Duration.fromObject({ hours: 1 }) }
  }
}

t.test('a value class with no entry in scalars is reported', (t) =>
  bothWays(t, { controllers: [UnlistedController] }, async (t, app, warnings) => {
    t.match(warnings, [
      { code: 'FST_PHALCON_NO_SCALAR', text: /wait: Duration is text .* Add \[Duration, / },
      { code: 'FST_PHALCON_NO_SCALAR', text: /money: Money is text .* read as an object/ },
    ])
    t.strictSame(errorsOf(await send(app, 'POST /unlisteds', { wait: 'PT1H' })), [
      'wait is not valid: the server cannot read a Duration',
    ])
    t.strictSame((await send(app, 'POST /unlisteds', { money: { amount: 2 } })).json(), { money: '2 EUR' })
    t.strictSame(
      (await send(app, 'GET /unlisteds/wait')).json(),
      { wait: 'PT1H' },
      'a response needs no entry',
    )
  }),
)
