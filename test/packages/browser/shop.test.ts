import t from 'tap'
import { call, refusal } from '../../examples/call.js'
import { startShop } from '../../examples/start-example.js'
import { png } from '../../harness/multipart.js'
import { launchBrowser, openDocs } from './open-docs.js'
import { authorize, execute, tryOut } from './swagger-ui.js'

const [shop, browser] = await Promise.all([startShop(t), launchBrowser(t)])
const kim = { name: 'Kim', email: 'kim@example.com', age: 30 }

t.test('a good body is a 201, and a bad one a 422', async (t) => {
  const { page, complaints } = await openDocs(t, browser, shop.docs)
  t.equal(await page.title(), 'Shop')
  const create = await tryOut(page, 'POST /users')
  t.hasStrict(await execute(create, kim), [201, kim])
  t.strictSame(
    await execute(create, { ...kim, email: 'kim' }),
    refusal('email must be a valid email address'),
  )
  t.strictSame(complaints, ['422 /users'])
})

t.test('a visitor signs up, logs in and authorizes, with the bodies that the page proposes', async (t) => {
  const { page, complaints } = await openDocs(t, browser, shop.docs)
  const me = await tryOut(page, 'GET /accounts/me')
  t.equal((await execute(me))[0], 401)
  t.equal((await execute(await tryOut(page, 'POST /accounts')))[0], 201)
  const [, { token }] = await execute(await tryOut(page, 'POST /accounts/login'))
  await authorize(page, token)
  t.strictSame(await execute(me), [200, { id: 1, name: 'kim' }])
  t.strictSame(complaints, ['401 /accounts/me'])
})

t.test('every other body that the page proposes is valid', async (t) => {
  const { page, complaints } = await openDocs(t, browser, shop.docs)
  const [, { id }] = await call(shop, 'POST /users', kim)
  const statuses = {
    'POST /users': 201,
    'PUT /users/{id}': 200,
    'PATCH /users/{id}': 200,
    'POST /orders': 201,
    'POST /shipping-quotes': 200,
  }
  for (const [route, status] of Object.entries(statuses)) {
    const operation = await tryOut(page, route)
    if (route.endsWith('{id}')) await operation.getByPlaceholder('id').fill(String(id))
    const [given, answer] = await execute(operation)
    t.equal(given, status, route, { answer })
  }
  t.strictSame(complaints, [])
})

t.test('a real PNG is uploaded, and text renamed to .png is refused', async (t) => {
  const { page, complaints } = await openDocs(t, browser, shop.docs)
  const [, user] = await call(shop, 'POST /users', kim)
  const path = `/users/${user.id}/avatar`
  const upload = await tryOut(page, 'PUT /users/{id}/avatar')
  await upload.getByPlaceholder('id').fill(String(user.id))
  const pick = (buffer: Buffer) =>
    upload.locator('input[type=file]').setInputFiles({ name: 'kim.png', mimeType: 'image/png', buffer })

  await pick(png(64, 64))
  t.strictSame(await execute(upload), [200, user])
  await pick(Buffer.from('Only text'))
  t.match(await execute(upload), [422, { errors: { 0: /^image .*image\/png/ } }])

  t.strictSame(Buffer.from(await (await fetch(shop.origin + path)).arrayBuffer()), png(64, 64))
  t.strictSame(complaints, [`422 ${path}`])
})
