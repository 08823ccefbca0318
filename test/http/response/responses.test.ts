import { Readable } from 'node:stream'
import type { FastifyReply } from 'fastify'
import t from 'tap'
import { ApiController, ApiResponse, Email, Min, type int } from 'fastify-phalcon-openapi'
import { captureLog } from '../../harness/capture-log.js'
import { assertDocumented } from '../../harness/contract.js'
import { operationOf } from '../../harness/document.js'
import { answerOf, send } from '../../harness/send.js'
import { startApp } from '../../harness/start-app.js'

let stored: any

export class Maker {
  @Email() email!: string
}

export interface Product {
  name: string
  price: number
  stock?: int
  sold?: boolean
  state?: 'new' | 'used'
  made?: Date
  serial?: bigint
  note?: string | null
  maker?: Maker | null
  makers?: Maker[]
  byLand?: Record<string, Maker>
  size?: [number, number]
  pay?: { kind: 'card'; last4: string } | { kind: 'bank'; iban: string }
  contact?: { phone: string } | { fax: string } | string
  meta?: Record<string, unknown>
  extra?: unknown
}

export class Receipt {
  @Min(1) total!: number
}

export class Money {
  constructor(private cents: number) {}
  toJSON() {
    return { amount: this.cents / 100 }
  }
}

export class ProductController extends ApiController {
  getStoredAction(): Product {
    return stored
  }
  getAction(id: int): Product | null {
    return id === 1 ? stored : null
  }
  async getMakerAction(id: int) {
    return id === 1 ? { email: 'a@example.com' } : undefined
  }
  getCurrentAction(): Maker | null {
    return null
  }
  getNameAction() {
    return 'say "hi"'
  }
  getCountAction(): int {
    return 0
  }
  getPriceAction() {
    return { price: new Money(250) }
  }
  getBytesAction() {
    return Buffer.from([0, 255, 1])
  }
  getStreamAction() {
    return Readable.from([Buffer.from([0, 255]), Buffer.from([1])])
  }

  getExportAction() {
    this.reply.type('text/csv')
    return Buffer.from('a,b')
  }

  getOldAction(reply: FastifyReply) {
    return reply.redirect('/products/stored')
  }

  @ApiResponse(200, Receipt)
  getReceiptAction(): unknown {
    return stored
  }

  @ApiResponse(200, Receipt)
  getRepliedAction(reply: FastifyReply) {
    return reply.send(stored)
  }

  queueAction(later: boolean) {
    return later ? this.json({ job: 'j1' }, 202) : this.json({ done: true })
  }

  draftAction(full: boolean) {
    if (full) return { kind: 'full' as const, name: 'Kim', email: 'kim@example.com' }
    return { kind: 'public' as const, name: 'Kim' }
  }
}

const pen = { name: 'Pen', price: 1.5 }
const maker = { email: 'a@example.com' }
const leaky = { ...maker, secret: 1 }

const written: [title: string, value: object, json: object][] = [
  ['an undeclared field stays in', { cost: 1 }, {}],
  [
    'also in nested objects, arrays and records',
    { maker: leaky, makers: [leaky], byLand: { de: leaky } },
    { maker, makers: [maker], byLand: { de: maker } },
  ],
  [
    "also another member's field, in a discriminated union",
    { pay: { kind: 'card', last4: '1', iban: 'DE1', cvc: '2' } },
    { pay: { kind: 'card', last4: '1' } },
  ],
  ['also in a plain union', { contact: { fax: '1', secret: 1 } }, { contact: { fax: '1' } }],
  [
    'open types leave whole',
    { meta: { a: 1, b: { c: [null] } }, extra: [{ d: 1 }] },
    { meta: { a: 1, b: { c: [null] } }, extra: [{ d: 1 }] },
  ],
  [
    'undefined is left out and null is kept',
    { stock: undefined, note: null, maker: null },
    { note: null, maker: null },
  ],
  ['a Date is date-time text', { made: new Date(0) }, { made: '1970-01-01T00:00:00.000Z' }],
  ['a bigint keeps its digits', { serial: 9007199254740995n }, { serial: '9007199254740995' }],
  ['text is escaped', { note: '"\\\n\u0000\u2028😀\ud83d' }, { note: '"\\\n\u0000\u2028😀\ud83d' }],
]

const contradictions: [path: string, value: object][] = [
  ['price', { price: null }],
  ['price', { price: undefined }],
  ['price', { price: '1.5' }],
  ['price', { price: NaN }],
  ['price', { price: Infinity }],
  ['name', { name: null }],
  ['name', { name: 5 }],
  ['stock', { stock: 1.9 }],
  ['stock', { stock: 2 ** 53 }],
  ['sold', { sold: 1 }],
  ['state', { state: 'lost' }],
  ['made', { made: new Date(NaN) }],
  ['makers', { makers: maker }],
  ['makers[1].email', { makers: [maker, { email: null }] }],
  ['size', { size: [1] }],
  ['pay', { pay: { kind: 'cash' } }],
]

t.test('responses', async (t) => {
  const log = captureLog()
  const app = await startApp(t, { controllers: [ProductController] }, { server: log.server })

  async function assertAnswer(t, route: string, answer: [number, unknown], body?: object, title = route) {
    const response = await send(app, route, body)
    t.strictSame(answerOf(response), answer, title)
    assertDocumented(t, app, route, response)
  }

  await t.test('only what the type declares leaves', async (t) => {
    for (const [title, value, json] of written) {
      stored = { ...pen, ...value }
      await assertAnswer(t, 'GET /products/stored', [200, { ...pen, ...json }], undefined, title)
    }
  })

  await t.test('a value that contradicts its type is a 500 with the path logged', async (t) => {
    for (const [path, value] of contradictions) {
      stored = { ...pen, ...value }
      log.clear()
      const response = await send(app, 'GET /products/stored')
      t.match(answerOf(response), [500, { code: 500 }], `${path}: ${String(Object.values(value)[0])}`)
      t.notMatch(response.body, path)
      t.match(log.lines('error').join(''), path)
    }
  })

  await t.test('@ApiResponse filters too, and attribute rules are not checked on the way out', async (t) => {
    stored = { total: -5, margin: 3 }
    for (const url of ['/products/receipt', '/products/replied']) {
      t.strictSame(answerOf(await send(app, `GET ${url}`)), [200, { total: -5 }], url)
    }
  })

  await t.test('an empty result is a 404 only where there is a path parameter', async (t) => {
    for (const route of ['GET /products/{id}', 'GET /products/{id}/maker']) {
      const response = await send(app, route.replace('{id}', '2'))
      t.match(answerOf(response), [404, { code: 404, message: String }], route)
      assertDocumented(t, app, route, response)
    }
    await assertAnswer(t, 'GET /products/current', [200, null])
  })

  await t.test('scalars and toJSON results are JSON', async (t) => {
    await assertAnswer(t, 'GET /products/name', [200, 'say "hi"'])
    await assertAnswer(t, 'GET /products/count', [200, 0])
    await assertAnswer(t, 'GET /products/price', [200, { price: { amount: 2.5 } }])
  })

  await t.test('each status, and each discriminated shape, keeps its own fields', async (t) => {
    await assertAnswer(t, 'POST /products/queue', [202, { job: 'j1' }], { later: true })
    await assertAnswer(t, 'POST /products/queue', [200, { done: true }], { later: false })
    await assertAnswer(
      t,
      'POST /products/draft',
      [200, { kind: 'full', name: 'Kim', email: 'kim@example.com' }],
      { full: true },
    )
    await assertAnswer(t, 'POST /products/draft', [200, { kind: 'public', name: 'Kim' }], { full: false })
  })

  await t.test('a Buffer or a stream is sent as binary', async (t) => {
    for (const route of ['GET /products/bytes', 'GET /products/stream']) {
      const response = await send(app, route)
      t.strictSame([...response.rawPayload], [0, 255, 1], route)
      t.equal(response.headers['content-type'], 'application/octet-stream')
      t.strictSame(Object.keys(operationOf(app.openapi(), route).responses[200].content), [
        'application/octet-stream',
      ])
    }
    t.match(await send(app, 'GET /products/export'), { body: 'a,b', headers: { 'content-type': 'text/csv' } })
  })

  await t.test('an action may redirect through its reply', async (t) => {
    const { statusCode, headers } = await send(app, 'GET /products/old')
    t.strictSame([statusCode, headers.location], [302, '/products/stored'])
  })
})
