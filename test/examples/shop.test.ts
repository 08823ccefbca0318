import { readFileSync } from 'node:fs'
import { fetchOf } from 'fastify-phalcon-openapi/testing'
import t from 'tap'
import buildApp from '../../examples/shop/app.js'
import { assertValidDocument } from '../harness/contract.js'
import { png } from '../harness/multipart.js'
import { answerOf } from './answer-of.js'
import { assertCurrentClient } from './assert-current-client.js'
import { refusal } from './call.js'
import { createClient, unwrap } from './clients/shop.js'
import { newDatabaseFile } from './start-example.js'

const app = await buildApp(newDatabaseFile())
await app.ready()
t.teardown(() => app.close())
const shop = createClient({ fetch: fetchOf(app) })

const kim = { name: 'Kim', email: 'kim@example.com', age: 30 }
const defaults = { phone: null, status: 'active', website: null, birthDate: null, mobile: null }
const address = { street: '1 Main St', city: 'Leeds', zip: '12345' }

t.test('the document is valid, and the clients are made from it', async (t) => {
  await assertValidDocument(t, app.openapi())
  assertCurrentClient(t, 'shop', app.openapi())
  assertCurrentClient(t, 'shop-staff', app.openapi('staff'))
})

t.test('a user is created, listed, changed and deleted without a token', async (t) => {
  const user = { id: 1, ...kim, ...defaults }
  const withUndeclared = { ...kim, id: 7, isAdmin: true }
  t.strictSame(await answerOf(shop.createUser({ body: withUndeclared })), [201, user])
  t.strictSame(await answerOf(shop.listUsers()), [200, { data: [user], total: 1, page: 1, per_page: 20 }])

  const path = { id: 1 }
  const paused = { ...user, status: 'inactive' }
  const renamed = { ...user, name: 'Lee' }
  t.strictSame(await answerOf(shop.patchUser({ path, body: { status: 'inactive' } })), [200, paused])
  t.strictSame(await answerOf(shop.patchUser({ path, body: { age: 31 } })), [200, { ...paused, age: 31 }])
  t.strictSame(await answerOf(shop.patchUser({ path, body: { age: 0 } })), refusal('age must be at least 1'))
  t.strictSame(await answerOf(shop.updateUser({ path, body: { ...kim, name: 'Lee' } })), [200, renamed])
  t.strictSame(await answerOf(shop.getUser({ path })), [200, renamed])

  t.strictSame(await answerOf(shop.deleteUser({ path })), [204, undefined])
  const gone = [404, { code: 404, message: 'User not found' }]
  t.strictSame(await answerOf(shop.getUser({ path })), gone)
  t.strictSame(await answerOf(shop.deleteUser({ path })), gone)
  t.strictSame(await answerOf(shop.updateUser({ path, body: kim })), gone)
  t.strictSame(await answerOf(shop.patchUser({ path, body: kim })), gone)
})

t.test('each sample request gets exactly its status and errors', async (t) => {
  const rows = JSON.parse(readFileSync(new URL('../http/fixtures/requests.json', import.meta.url), 'utf8'))
  const methods = { '/users': shop.createUser, '/orders': shop.createOrder }
  for (const { url, body, status, errors } of rows) {
    const result = await methods[url as keyof typeof methods]({ body })
    t.strictSame(
      [result.status, result.status === 422 ? result.body.errors : []],
      [status, errors],
      `${url} ${JSON.stringify(body).slice(0, 120)}`,
    )
  }
})

t.test('orders keep their nested parts, and are listed in pages', async (t) => {
  const order = { orderNumber: 'B-1', shippingAddress: address, items: [{ sku: 'A', quantity: 2 }] }
  const first = unwrap(await shop.createOrder({ body: order }))
  t.type(first.placedAt, Date)
  await shop.createOrder({ body: { ...order, orderNumber: 'B-2' } })
  t.hasStrict(await answerOf(shop.getOrder({ path: { id: first.id } })), [200, order])
  const page = { data: [first], page: 2, per_page: 1 }
  t.hasStrict(await answerOf(shop.listOrders({ query: { page: 2, limit: 1 } })), [200, page])
  t.strictSame(
    await answerOf(shop.listOrders({ query: { limit: 101 } })),
    refusal('limit must be at most 100'),
  )
})

t.test('the plain route validates as an action does', async (t) => {
  t.strictSame(await answerOf(shop.quoteShipping({ body: address })), [200, { city: 'Leeds', cents: 490 }])
  // @ts-expect-error A city is text.
  const wrong = shop.quoteShipping({ body: { ...address, city: 5 } })
  t.strictSame(await answerOf(wrong), refusal('city must be of type string'))
})

t.test('an avatar is judged by its bytes, and comes back whole', async (t) => {
  const user = unwrap(await shop.createUser({ body: kim }))
  const path = { id: user.id }
  const upload = (bytes: Buffer | string) => {
    const image = new File([bytes], 'kim.png', { type: 'image/png' })
    return answerOf(shop.updateUserAvatar({ path, body: { image } }))
  }
  t.match(await upload('Only text'), [422, { errors: { 0: /^image .*image\/png/ } }])
  t.match(await upload(png(1025, 1)), [422, { errors: { 0: /^image .*1024x1024/ } }])
  const none = [404, { code: 404, message: 'The user has no avatar' }]
  t.strictSame(await answerOf(shop.getUserAvatar({ path })), none)

  t.strictSame(await upload(png(64, 64)), [200, user], 'the image is no part of the user')
  const avatar = unwrap(await shop.getUserAvatar({ path }))
  t.equal(avatar.type, 'image/png')
  t.strictSame(Buffer.from(await avatar.arrayBuffer()), png(64, 64))
})
