import {
  Callback,
  Confirmation,
  Numericality,
  PresenceOf,
  Validation,
} from 'fastify-phalcon-openapi/validation'
import t from 'tap'
import { judge, refusal, texts } from './harness.js'

t.test('Confirmation compares without coercion', async (t) => {
  const validation = new Validation().add('a', new Confirmation({ with: 'b' }))
  for (const [a, b] of [
    ['x', 'x'],
    [0, 0],
    [undefined, null],
    [[1], [1]],
    [new Date(1), new Date(1)],
  ]) {
    t.strictSame(texts(await validation.validate({ a, b })), [])
  }
  for (const [a, b] of [
    ['x', 'X'],
    ['1e3', '1000'],
    [1, '1'],
    ['x', undefined],
    [undefined, 'x'],
    ['', null],
  ]) {
    t.strictSame(texts(await validation.validate({ a, b })), ['a must be the same as b'])
  }
})

t.test('Confirmation can ignore case, and names the other field by its label', async (t) => {
  const validation = new Validation()
    .add('a', new Confirmation({ with: 'b', ignoreCase: true }))
    .setLabels({ b: 'B' })
  t.strictSame(texts(await validation.validate({ a: 'Zoë', b: 'ZOË' })), [])
  t.strictSame(texts(await validation.validate({ a: 'x', b: 'y' })), ['a must be the same as B'])
  t.strictSame(await judge(new Confirmation({ with: 'b', labelWith: 'its twin' }), 1), [
    'field must be the same as its twin',
  ])
})

t.test('Confirmation survives data nested deeper than the stack', async (t) => {
  const deep = () => JSON.parse('['.repeat(50_000) + ']'.repeat(50_000))
  const messages = await new Validation()
    .add('a', new Confirmation({ with: 'b' }))
    .validate({ a: deep(), b: deep() })
  t.equal(messages.length, 1)
})

t.test('Callback answers with a boolean or another validator', async (t) => {
  const validation = new Validation()
    .add('amount', new Callback({ callback: async (data) => data.amount % 2 === 0, message: 'Pairs only' }))
    .add('reason', new Callback({ callback: (data) => data.amount < 10 || new PresenceOf() }))
  t.strictSame(texts(await validation.validate({ amount: 1 })), ['Pairs only'])
  t.strictSame(texts(await validation.validate({ amount: 2 })), [])
  t.strictSame(texts(await validation.validate({ amount: 10 })), ['reason is required'])
  t.strictSame(texts(await validation.validate({ amount: 10, reason: 'party' })), [])
})

t.test('Callback gets the entity, and passes by returning nothing', async (t) => {
  class Line {
    amount = 'x'
    constructor(private readonly item?: string) {}
    getProduct() {
      return this.item
    }
  }
  const callback = (line: Line) => (line.getProduct() ? new Numericality() : undefined)
  const validation = new Validation().add('amount', new Callback({ callback }))
  t.strictSame(texts(await validation.validate(null, new Line())), [])
  t.strictSame(texts(await validation.validate(null, new Line('tea'))), ['amount must be a number'])
})

t.test('Callback gets filtered data, its field and the validation', async (t) => {
  const calls: unknown[] = []
  const validation = new Validation()
    .add('a', new Callback({ callback: (...all) => calls.push(...all) < 0 }))
    .setFilters('a', 'trim')
  t.strictSame(texts(await validation.validate({ a: ' x ', b: 1 })), ['a is not valid'])
  t.strictSame(calls, [{ a: 'x', b: 1 }, 'a', validation])
})

t.test('a mistake in a callback is no verdict', async (t) => {
  await t.rejects(
    judge(new Callback({ callback: () => 'yes' as never }), 1),
    refusal(/true, false or a validator, got 'yes'/),
  )
  await t.rejects(judge(new Callback({ callback: () => Promise.reject(new Error('down')) }), 1), {
    message: 'down',
  })
})
