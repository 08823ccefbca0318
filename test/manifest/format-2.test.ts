import t, { type Test } from 'tap'
import { startWatched } from '../harness/both-ways.js'
import { operationOf } from '../harness/document.js'
import { answerOf, send, sendRaw } from '../harness/send.js'
import { startUpError } from '../harness/start-app.js'
import { frozenApp } from './frozen.js'

const { stored, exports, module } = await frozenApp(t, 2, 'tickets')
const { TicketController, Money, SoldOut, Fault } = exports
const options = {
  controllers: [TicketController],
  scalars: [[Money, (text: string) => new Money(text)]],
  errors: [[SoldOut, 409]],
  errorFormat: Fault,
  security: { key: { type: 'apiKey', in: 'header', name: 'key' } },
  authenticate: { key: () => ({ id: 7 }) },
}

const shown = { tier: 'seated', seat: { row: 2 }, stamp: 'AAEC', day: '2030-01-02' }
const ticket = { ...shown, id: 99, pin: '1234', price: '9.5', holder: { name: ' Ada ' }, code: 'ab' }

async function assertServes(t: Test, more: object): Promise<void> {
  const { app, warnings } = await startWatched(t, { ...options, ...more })
  t.match(warnings, [{ code: 'FST_PHALCON_UNREAD_TAG', text: 'src/tickets.ts:' }])
  t.equal(warnings.length, 1)

  const create = (change: object = {}, query = '') =>
    send(app, `POST /tickets${query}`, { ...ticket, ...change }, { 'idempotency-key': 'k' })
  const created = await create()
  t.strictSame(answerOf(created), [
    201,
    { ...shown, id: 1, price: '9.50', holder: { name: 'Ada' }, code: 'AB', isSeated: true },
  ])
  t.equal(created.headers.location, '/tickets/k')
  t.equal((await create({}, '?dryRun=true')).json().id, 0)
  t.equal((await send(app, 'POST /tickets', ticket)).statusCode, 422, 'without its header')
  for (const wrong of [
    { seat: { row: 0 } },
    { spareRow: 0 },
    { holder: { name: 'A' } },
    { stamp: '?' },
    { day: '2030-01-02T00:00:00Z' },
  ])
    t.equal((await create(wrong)).statusCode, 422, JSON.stringify(wrong))
  t.strictSame(answerOf(await create({ seat: { row: 13 } })), [409, { reason: 'Sold out' }])
  t.strictSame(answerOf(await create({ seat: { row: 14 } })), [423, { reason: 'Held' }])

  t.equal((await send(app, 'GET /tickets', undefined, { cookie: 'cart=c1' })).body, '{"cart":"c1"}\n')
  const csv = await sendRaw(app, 'POST /tickets/arena/import', 'a\nb', { 'content-type': 'text/csv' })
  t.strictSame(answerOf(csv), [200, { venue: 'arena', lines: 2 }])
  t.strictSame(answerOf(await sendRaw(app, 'POST /tickets/sign', '{ }')), [200, 3])
  t.strictSame(answerOf(await send(app, 'POST /tickets/count?step=1')), [200, 2])
  t.strictSame(answerOf(await send(app, 'GET /tickets/clerk')), [200, { row: { id: 7 }, record: { id: 7 } }])

  const document = app.openapi()
  t.match(operationOf(document, 'POST /tickets').responses, {
    201: { headers: { Location: Object } },
    409: Object,
    423: Object,
  })
  t.match(document.components!.schemas!.Tier, { 'x-enum-varnames': ['Standing', 'Seated'] })
}

t.test('a manifest file of format 2 opens', (t) => assertServes(t, {}))
t.test('a manifest module of format 2 opens', (t) => assertServes(t, { manifest: module }))

t.test('its checksum covers the text as it was written, and the format', async (t) => {
  const compact = JSON.stringify(JSON.parse(stored))
  for (const text of [compact.replace('"pin"', '"pen"'), compact.replace('"format":2', '"format":1')]) {
    const error = await startUpError(t, { ...options, manifest: { ...module, manifest: text } })
    t.match(error, { code: 'FST_PHALCON_DAMAGED_MANIFEST', message: 'its checksum does not match' })
  }
})
