import { Type, type Static } from '@sinclair/typebox'
import t from 'tap'
import { Min, NotBlank, type int } from 'fastify-phalcon-openapi'
import { documentAccepts } from '../harness/contract.js'
import { answerOf, assertBlames, errorsOf, send } from '../harness/send.js'
import { startApp } from '../harness/start-app.js'

let received: any

export enum Colour {
  Red = 'red',
  Blue = 'blue',
}
export enum Level {
  Low,
  High,
}

export class Card {
  kind!: 'card'
  @NotBlank() last4!: string
}

export class Bank {
  kind!: 'bank'
  iban!: string
}

export class Comment {
  text!: string
  replies!: Comment[]
}

export class Stock {
  @Min(1) count!: int
  note?: string
}

export const Coupon = Type.Object({
  code: Type.String({ minLength: 4 }),
  uses: Type.Optional(Type.Integer({ maximum: 3 })),
})

interface Box<Item> {
  item: Item
}

type Nested = number | Nested[]

interface Everything {
  whole?: int
  flag?: boolean
  nothing?: null
  yes?: true
  mixed?: 'auto' | 0 | null
  colour?: Colour
  level?: Level
  due?: Date
  id?: bigint
  grid?: readonly int[][]
  pair?: [string, Date]
  tail?: [string, int?, ...boolean[]]
  scores?: Record<string, int>
  byColour?: Record<Colour, int>
  anything?: unknown
  either?: string | int[]
  pay?: Card | Bank
  both?: { a: int } & { b: string }
  box?: Box<Date>
  comment?: Comment
  nested?: Nested
  picked?: Pick<Stock, 'count'>
  complete?: Required<Stock>
  coupon?: Static<typeof Coupon>
  'a"b'?: int
  "it's"?: int
  'x`${y}\\'?: int
  toString?: string
}

export class TypeController {
  echoAction(body: Everything): Everything {
    received = body
    return body
  }

  couponAction(body: Static<typeof Coupon>) {
    return body
  }
}

const day = '2027-04-30T00:00:00.000Z'

const types: [field: string, good: unknown[], bad: unknown[]][] = [
  ['whole', [0, -7, Number.MAX_SAFE_INTEGER], [1.5, '1', null]],
  ['flag', [true, false], [0, 'true']],
  ['nothing', [null], [0, '']],
  ['yes', [true], [false]],
  ['mixed', ['auto', 0, null], ['0', 1, false]],
  ['colour', ['red'], ['Red', 0]],
  ['level', [0, 1], [2, 'Low']],
  ['due', [day], ['2027-04-31T00:00:00Z', '2027-02-29T00:00:00Z', '2027-04-30', '2027-04-30T00:00:00', 0]],
  ['id', ['9007199254740995', '-1', '0'], [1, '1.5', '0x10', '', ' 1']],
  ['grid', [[], [[1], []]], [[1], [[1.5]], {}]],
  ['pair', [['a', day]], [['a'], ['a', day, 1], [day, 'a']]],
  ['tail', [['a'], ['a', 1], ['a', 1, true, false]], [[], ['a', true], ['a', 1, 1]]],
  ['scores', [{}, { a: 1, 'b c': 2 }], [{ a: 'x' }, { 'a\nb': 'x' }, [1]]],
  ['byColour', [{ red: 1, blue: 2 }], [{ red: 1 }]],
  ['anything', [null, 1, 'a', [{ a: { b: [] } }]], []],
  ['either', ['a', [1]], [1, ['a']]],
  [
    'pay',
    [
      { kind: 'card', last4: '1' },
      { kind: 'bank', iban: 'DE' },
    ],
    [{ kind: 'cash' }, { iban: 'DE' }, { kind: 'card', iban: 'DE' }, 'card'],
  ],
  ['both', [{ a: 1, b: 'b' }], [{ a: 1 }, { b: 'b' }]],
  ['box', [{ item: day }], [{ item: 1 }]],
  [
    'comment',
    [{ text: 'a', replies: [{ text: 'b', replies: [] }] }],
    [{ text: 'a', replies: [{ text: 'b' }] }],
  ],
  ['nested', [1, [1, [2, []]]], [[1, ['a']]]],
  ['picked', [{ count: 1 }], [{ count: 0 }]],
  ['complete', [{ count: 1, note: 'a' }], [{ count: 1 }, { count: 0, note: 'a' }]],
  ['coupon', [{ code: 'ABCD', uses: 3 }], [{ code: 'A' }, { code: 'ABCD', uses: 4 }]],
  ['toString', ['text'], [1]],
]

t.test('types', async (t) => {
  const app = await startApp(t, { controllers: [TypeController] })
  const echo = (body: object) => send(app, 'POST /types/echo', body)

  for (const [field, good, bad] of types) {
    await t.test(`${field}: the route and the document take the same values`, async (t) => {
      for (const value of good) {
        t.strictSame(
          answerOf(await echo({ [field]: value })),
          [200, { [field]: value }],
          `${JSON.stringify(value)} returns as sent`,
        )
        t.ok(documentAccepts(app, 'POST /types/echo', { [field]: value }), 'the document takes it')
      }
      for (const value of bad) {
        assertBlames(t, await echo({ [field]: value }), field, `${JSON.stringify(value)} is refused`)
        t.notOk(documentAccepts(app, 'POST /types/echo', { [field]: value }), 'the document refuses it')
      }
    })
  }

  await t.test('inside, values have their declared types', async (t) => {
    const comment = { text: 'a', replies: [{ text: 'b', replies: [] }] }
    await echo({
      due: '2027-04-30T02:00:00+02:00',
      id: '9007199254740995',
      pair: ['a', day],
      box: { item: day },
      pay: { kind: 'bank', iban: 'DE', last4: '1' },
      comment,
    })
    t.strictSame(
      [received.due, received.pair[1], received.box.item],
      [new Date(day), new Date(day), new Date(day)],
    )
    t.equal(received.id, 9007199254740995n)
    t.strictSame(received.pay, Object.assign(new Bank(), { kind: 'bank', iban: 'DE' }))
    t.ok(received.comment.replies[0] instanceof Comment)
  })

  await t.test('a value that JavaScript cannot hold exactly is refused', async (t) => {
    assertBlames(t, await echo({ whole: 2 ** 53 }), 'whole', 'an unsafe integer')
    const { statusCode } = await echo({ due: '2016-12-31T23:59:60Z' })
    t.ok(
      statusCode === 422 || (statusCode === 200 && !Number.isNaN(received.due.getTime())),
      'a leap second is no invalid Date',
    )
  })

  await t.test('errors speak of the member that was meant', async (t) => {
    t.strictSame(errorsOf(await echo({ pay: { kind: 'card', last4: ' ' } })), ['pay.last4 must not be blank'])
    t.strictSame(errorsOf(await echo({ colour: 'green' })), ['colour must be one of: red, blue'])
    t.strictSame(errorsOf(await echo({ comment: { text: 'a', replies: [{ replies: [] }] } })), [
      'comment.replies[0].text is required',
    ])
  })

  await t.test('field names with quotes stay text', async (t) => {
    const odd = { 'a"b': 1, "it's": 2, 'x`${y}\\': 3 }
    t.strictSame(answerOf(await echo(odd)), [200, odd])
    t.match(errorsOf(await echo({ "it's": 'x' })), [/it's.* must be of type integer/])
  })

  await t.test('Static<typeof Schema> as the body uses that schema', async (t) => {
    t.strictSame(errorsOf(await send(app, 'POST /types/coupon', { code: 'A', uses: 4 })), [
      'code must be at least 4 characters',
      'uses must be at most 3',
    ])
  })
})
