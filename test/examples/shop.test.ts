import { readFileSync } from 'node:fs'
import t from 'tap'
import { assertValidDocument } from '../harness/contract.js'
import { png } from '../harness/multipart.js'
import { call, refusal } from './call.js'
import { startShop } from './start-example.js'

const shop = await startShop(t)
const kim = { name: 'Kim', email: 'kim@example.com', age: 30 }
const defaults = { phone: null, status: 'active', website: null, birthDate: null, mobile: null }
const address = { street: '1 Main St', city: 'Leeds', zip: '12345' }

t.test('the printed address is the docs page, and the document is valid', async (t) => {
  t.match(await (await fetch(shop.docs)).text(), '<title>Shop</title>')
  await assertValidDocument(t, (await call(shop, 'GET /api/openapi.json'))[1])
})

t.test('a user is created, listed, changed and deleted without a token', async (t) => {
  const user = { id: 1, ...kim, ...defaults }
  t.strictSame(await call(shop, 'POST /users', { ...kim, id: 7, isAdmin: true }), [201, user])
  t.strictSame(await call(shop, 'GET /users'), [200, { data: [user], total: 1, page: 1, per_page: 20 }])

  const paused = { ...user, status: 'inactive' }
  t.strictSame(await call(shop, 'PATCH /users/1', { status: 'inactive' }), [200, paused])
  t.strictSame(await call(shop, 'PATCH /users/1', { age: 31 }), [200, { ...paused, age: 31 }])
  t.strictSame(await call(shop, 'PATCH /users/1', { age: 0 }), refusal('age must be at least 1'))
  t.strictSame(await call(shop, 'PUT /users/1', { ...kim, name: 'Lee' }), [200, { ...user, name: 'Lee' }])
  t.strictSame(await call(shop, 'GET /users/1'), [200, { ...user, name: 'Lee' }])

  t.strictSame(await call(shop, 'DELETE /users/1'), [204, undefined])
  const gone = [404, { code: 404, message: 'User not found' }]
  for (const method of ['GET', 'DELETE']) t.strictSame(await call(shop, `${method} /users/1`), gone, method)
  for (const method of ['PUT', 'PATCH'])
    t.strictSame(await call(shop, `${method} /users/1`, kim), gone, method)
})

t.test('each sample request gets exactly its status and errors', async (t) => {
  const rows = JSON.parse(readFileSync(new URL('../http/fixtures/requests.json', import.meta.url), 'utf8'))
  for (const { url, body, status, errors } of rows) {
    const [given, answer] = await call(shop, `POST ${url}`, body)
    t.strictSame(
      [given, answer.errors ?? []],
      [status, errors],
      `${url} ${JSON.stringify(body).slice(0, 120)}`,
    )
  }
})

t.test('orders keep their nested parts, and are listed in pages', async (t) => {
  const order = { orderNumber: 'B-1', shippingAddress: address, items: [{ sku: 'A', quantity: 2 }] }
  const [, first] = await call(shop, 'POST /orders', order)
  await call(shop, 'POST /orders', { ...order, orderNumber: 'B-2' })
  t.hasStrict(await call(shop, `GET /orders/${first.id}`), [200, order])
  t.hasStrict(await call(shop, 'GET /orders?page=2&limit=1'), [200, { data: [first], page: 2, per_page: 1 }])
  t.strictSame(await call(shop, 'GET /orders?limit=101'), refusal('limit must be at most 100'))
})

t.test('the plain route validates as an action does', async (t) => {
  t.strictSame(await call(shop, 'POST /shipping-quotes', address), [200, { city: 'Leeds', cents: 490 }])
  t.strictSame(
    await call(shop, 'POST /shipping-quotes', { ...address, city: 5 }),
    refusal('city must be of type string'),
  )
})

t.test('an avatar is judged by its bytes, and comes back whole', async (t) => {
  const [, user] = await call(shop, 'POST /users', kim)
  const path = `/users/${user.id}/avatar`
  const upload = (bytes: Buffer | string) => {
    const form = new FormData()
    form.set('image', new File([bytes], 'kim.png', { type: 'image/png' }))
    return call(shop, `PUT ${path}`, form)
  }
  t.match(await upload('Only text'), [422, { errors: { 0: /^image .*image\/png/ } }])
  t.match(await upload(png(1025, 1)), [422, { errors: { 0: /^image .*1024x1024/ } }])
  t.strictSame(await call(shop, `GET ${path}`), [404, { code: 404, message: 'The user has no avatar' }])

  t.strictSame(await upload(png(64, 64)), [200, user], 'the image is no part of the user')
  const response = await fetch(shop.origin + path)
  t.equal(response.headers.get('content-type'), 'image/png')
  t.strictSame(Buffer.from(await response.arrayBuffer()), png(64, 64))
})
