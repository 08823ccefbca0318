import { createHmac } from 'node:crypto'
import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { text } from 'node:stream/consumers'
import t from 'tap'
import { assertValidDocument } from '../harness/contract.js'
import { answerOf } from './answer-of.js'
import { call } from './call.js'
import { createClient, parseWebhook, unwrap } from './clients/shop.js'
import { createClient as createStaffClient } from './clients/shop-staff.js'
import { newDatabaseFile, startExample } from './start-example.js'

const warehouse = createServer().listen(0, '127.0.0.1')
await once(warehouse, 'listening')
t.teardown(() => void warehouse.close().closeAllConnections())
const started = await startExample(t, 'start', {
  DATABASE_FILE: newDatabaseFile(),
  STAFF_PASSWORD: 'open sesame',
  WEBHOOK_URL: `http://127.0.0.1:${(warehouse.address() as AddressInfo).port}/events`,
  WEBHOOK_SECRET: 'shared',
})
const shop = { ...started, scheme: 'Basic' }

t.test('a new order is posted to the warehouse, with a signature', async (t) => {
  const delivery = once(warehouse, 'request')
  const shippingAddress = { street: '1 Große St', city: 'Leeds', zip: '12345' }
  const api = createClient({ baseUrl: shop.origin })
  const order = unwrap(await api.createOrder({ body: { orderNumber: 'A-1', shippingAddress } }))
  const [request, response] = await delivery
  const body = await text(request)
  response.end()
  t.strictSame(parseWebhook('order.placed', body), order)
  const signed = `${request.headers['x-timestamp']}.${body}`
  t.equal(request.headers['x-signature'], createHmac('sha256', 'shared').update(signed).digest('hex'))
  const [, document] = await call(shop, 'GET /api/openapi.json')
  t.strictSame(Object.keys(document.webhooks), [request.headers['x-event']])
})

t.test('the reports, and the document that has them, are for the staff alone', async (t) => {
  const get = (path: string, password: string) =>
    call(shop, `GET ${path}`, undefined, btoa(`staff:${password}`))
  for (const path of ['/reports/totals', '/staff/docs', '/staff/openapi.json'])
    t.equal((await get(path, 'wrong'))[0], 401, path)
  const headers = { authorization: `Basic ${btoa('staff:open sesame')}` }
  const staff = createStaffClient({ baseUrl: shop.origin, headers })
  t.strictSame(await answerOf(staff.totalsReport()), [200, { users: 0, orders: 1 }])

  const [, document] = await get('/staff/openapi.json', 'open sesame')
  await assertValidDocument(t, document)
  t.ok(document.paths['/reports/totals'])
  t.notMatch(JSON.stringify(await call(shop, 'GET /api/openapi.json')), /staff|report|totals/i)
})
