import { Get, type int, Post } from 'fastify-phalcon-openapi'
import t from 'tap'
import { bothWays } from '../../harness/both-ways.js'
import { documentAccepts } from '../../harness/contract.js'
import { errorsOf, send } from '../../harness/send.js'

export class Seat {
  row!: int
  zone = 'stalls'
}

export class Booking {
  /** @uniqueItems */
  slots?: Date[]
  /** @uniqueItems */
  seats?: Seat[]
  /** @uniqueItems */
  serials?: bigint[]
  size?: int | 'all'
  tier?: 'a' | 'b' | null
  at?: Date
  /** @format date-time */
  stamp?: string
}

type Contact = { mail?: string } | { phone?: string }

type Deep = { item: { a?: 1 }; next?: Deep } | { item: { b: 1 }; next?: Deep }

export class DeskController {
  @Post('/contact') contactAction(body: Contact) {
    return { got: body as unknown }
  }
  @Post('/nested') nestedAction(body: {
    to: Contact | null
    by: { id: int } | { id: string; name: string }
  }) {
    return { got: body as unknown }
  }
  @Post('/open') openAction(body: { a?: 1 } | Record<`x-${string}`, string>) {
    return { got: body as unknown }
  }
  @Post('/deep') deepAction(body: Deep): { got: Deep } {
    return { got: body }
  }
  @Post('/book') bookAction(body: Booking) {
    return { got: Object.keys(body) }
  }
  @Get('/find') findAction(size?: int | 'all', at?: Date) {
    return { size, at }
  }
}

const chain = (depth: number): Deep => ({ item: { b: 1 }, ...(depth > 0 && { next: chain(depth - 1) }) })

const contacts: [path: string, body: object, answer: object][] = [
  ['contact', { phone: '555' }, { phone: '555' }],
  ['contact', { mail: 'a', other: 1 }, { mail: 'a' }],
  ['contact', {}, {}],
  ['deep', chain(2), chain(2)],
  ['open', { 'x-a': 'b', other: 1 }, { 'x-a': 'b' }],
  ['open', { 'x-a': 5 }, ['x-a must be of type string']],
  ['contact', { phone: 555 }, ['phone must be of type string']],
  ['contact', { mail: 'a', phone: 555 }, ['phone must be of type string']],
  ['nested', { to: { mail: 1 }, by: { id: 1 } }, ['to.mail must be of type string']],
  [
    'nested',
    { to: null, by: { id: 1, name: 5 } },
    ['by.id must be of type string', 'by.name must be of type string'],
  ],
]

const duplicate = (field: string) => [`${field} must not have duplicate items`]
const bookings: [body: object, errors: string[]][] = [
  [{ slots: ['2027-01-01T10:00:00Z', '2027-01-01T12:00:00+02:00'] }, duplicate('slots')],
  [{ slots: ['2027-01-01T10:00:00Z', '2027-01-01T10:00:00+02:00'] }, []],
  [
    { slots: ['soon', 'later'] },
    ['slots[0] must be a valid date-time', 'slots[1] must be a valid date-time'],
  ],
  [{ seats: [{ row: 1 }, { row: 1, zone: 'stalls' }] }, duplicate('seats')],
  [{ seats: [{ row: 1 }, { row: 1, dropped: true }] }, duplicate('seats')],
  [{ serials: ['7', '007'] }, duplicate('serials')],
  [{ size: 1.5 }, ['size must be of type integer, or one of: all']],
  [{ tier: 'c' }, ['tier must be one of: a, b']],
  [{ size: 'some' }, ['size must be of type integer, or one of: all']],
  [{ at: '2027-01-01T10:00:00' }, ['at must be a valid date-time: add Z or an offset, such as +02:00']],
  [{ stamp: '2027-01-01T10:00:00' }, ['stamp must be a valid date-time: add Z or an offset, such as +02:00']],
  [{ at: '2016-12-31T23:59:60Z' }, ['at must be a valid date-time']],
]

t.test('unions, unique items and dates', (t) =>
  bothWays(t, { controllers: [DeskController] }, async (t, app) => {
    for (const [path, body, answer] of contacts) {
      const response = await send(app, `POST /desks/${path}`, body)
      const isRefused = Array.isArray(answer)
      t.strictSame(isRefused ? errorsOf(response) : response.json().got, answer, JSON.stringify(body))
      t.equal(documentAccepts(app, `POST /desks/${path}`, body), !isRefused, 'the document agrees')
    }
    t.strictSame(
      (await send(app, 'POST /desks/deep', chain(80))).json().got,
      chain(80),
      'ties take linear time',
    )
    for (const [body, errors] of bookings)
      t.strictSame(errorsOf(await send(app, 'POST /desks/book', body)), errors, JSON.stringify(body))
    t.strictSame(errorsOf(await send(app, 'GET /desks/find?size=1.5&at=2027-01-01T10:00:00+02:00')), [
      'size must be of type integer, or one of: all',
      'at must be a valid date-time: in a URL, write + as %2B',
    ])
  }),
)
