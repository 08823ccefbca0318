import { writeFileSync } from 'node:fs'
import fc from 'fast-check'
import t, { type Test } from 'tap'
import { startWatched } from '../harness/both-ways.js'
import { operationOf } from '../harness/document.js'
import { answerOf, errorsOf, send } from '../harness/send.js'
import { startUpError } from '../harness/start-app.js'
import { frozenApp } from './frozen.js'

const { folder, stored, exports, module } = await frozenApp(t, 1, 'orders')
const controllers = [exports.OrderController]

async function assertServes(t: Test, options: object): Promise<void> {
  const { app } = await startWatched(t, { controllers, ...options })
  const order = {
    items: [{ sku: 'abc' }],
    due: '2030-01-02T00:00:00.000Z',
    total: '9007199254740995',
    place: [1, 2],
  }
  t.strictSame(answerOf(await send(app, 'POST /orders', order)), [
    201,
    { ...order, items: [{ quantity: 1, sku: 'abc' }], status: 'open', note: null },
  ])
  const wrong = {
    items: [{ sku: 'abc', parts: [{ sku: 'a', quantity: 0 }] }],
    labels: { gift: 1 },
    coupon: { code: 'much too long' },
  }
  t.strictSame(errorsOf(await send(app, 'POST /orders', wrong)).sort(), [
    'coupon.code must be at most 8 characters',
    'items[0].parts[0].quantity must be at least 1',
    'items[0].parts[0].sku must be at least 3 characters',
    'labels.gift must be of type boolean',
  ])
  t.strictSame(answerOf(await send(app, 'GET /orders/1')), [200, { id: 1, method: 'GET' }])
  t.equal((await send(app, 'GET /orders/2')).statusCode, 404)
  t.equal((await send(app, 'DELETE /orders/1')).statusCode, 204)
  t.match(operationOf(app.openapi(), 'GET /orders/{id}'), {
    summary: 'Find an order.',
    responses: { 403: Object },
  })
  t.hasOwnProps(operationOf(app.openapi(), 'POST /orders').responses, ['201', '202', '409'])
}

t.test('a manifest file of format 1 opens', (t) => assertServes(t, {}))
t.test('a manifest module of format 1 opens', (t) => assertServes(t, { manifest: module }))

let files = 0
function refusal(t: Test, text: string | Uint8Array) {
  const manifest = `${folder}/${files++}.json`
  writeFileSync(manifest, text)
  return startUpError(t, { controllers, manifest })
}

const damaged = { code: 'FST_PHALCON_DAMAGED_MANIFEST', message: /Run `phalcon-openapi build/ }

t.test('a newer format is named as such', async (t) => {
  t.match(await refusal(t, '{ "format": 4 }'), {
    code: 'FST_PHALCON_NEWER_MANIFEST',
    message: /its format, 4, is newer.*Upgrade.*`phalcon-openapi build`/,
  })
})

t.test('what is no manifest is refused', async (t) => {
  for (const text of [
    '',
    'null',
    '[]',
    '1',
    '{}',
    '{ "format": 1 }',
    '{ "format": 1, "content": null }',
    '{ "format": "1" }',
  ])
    t.match(await refusal(t, text), damaged, text)
  for (const manifest of [
    {},
    JSON.parse(stored),
    { ...module, values: { id: 1 } },
    { ...module, manifest: '{' },
  ])
    t.match(await startUpError(t, { controllers, manifest }), damaged)
})

/** Every object of a tree with each of its keys. */
function slots(node: unknown): [Record<string, unknown>, string][] {
  if (typeof node !== 'object' || node === null) return []
  return Object.entries(node).flatMap(([key, part]) => [[node, key] as never, ...slots(part)])
}

t.test('any change to its structure or its bytes is refused with the command', async (t) => {
  const compact = JSON.stringify(JSON.parse(stored))
  const restructured = fc
    .tuple(fc.nat(), fc.option(fc.jsonValue(), { nil: undefined }))
    .map(([index, value]) => {
      const tree = JSON.parse(stored)
      const all = slots(tree)
      const [holder, key] = all[index % all.length]!
      holder[key] = value
      return JSON.stringify(tree)
    })
  const place = fc.nat(compact.length - 1)
  const cut = place.map((end) => compact.slice(0, end))
  const overwritten = fc
    .tuple(place, fc.string({ unit: 'binary', minLength: 1, maxLength: 4 }))
    .map(([start, text]) => compact.slice(0, start) + text + compact.slice(start + text.length))
  const texts = fc.sample(fc.oneof(restructured, cut, overwritten), { seed: 1, numRuns: 400 })
  const outcomes = new Set<string>()
  for (const text of texts.filter((each) => each !== compact)) {
    const { code, message } = await refusal(t, text)
    outcomes.add(`${code?.replace('NEWER', 'DAMAGED')} ${message.includes('`phalcon-openapi build`')}`)
  }
  t.strictSame([...outcomes], ['FST_PHALCON_DAMAGED_MANIFEST true'])
})
