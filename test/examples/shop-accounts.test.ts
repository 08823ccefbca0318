import { pathToFileURL } from 'node:url'
import { createClient } from '@libsql/client'
import t from 'tap'
import { call, refusal } from './call.js'
import { newDatabaseFile, startShop } from './start-example.js'

const file = newDatabaseFile()
let shop = await startShop(t, file)
const password = 'correct horse battery'
const signUp = (name: string, passwordConfirmation = password) =>
  call(shop, 'POST /accounts', { name, password, passwordConfirmation })
const logIn = (name: string, given = password) =>
  call(shop, 'POST /accounts/login', { name, password: given })
const order = { orderNumber: 'A-1', shippingAddress: { street: '1 Main St', city: 'Leeds', zip: '12345' } }

t.test('a sign-up needs a confirmed password and a free name', async (t) => {
  t.strictSame(
    await signUp('kim', 'another one'),
    refusal('passwordConfirmation must be the same as password'),
  )
  t.strictSame(await signUp('kim'), [201, { id: 1, name: 'kim' }])
  t.strictSame(await signUp('kim'), refusal('name is already taken'))
})

t.test('a password is stored as a salted hash, which the document does not mention', async (t) => {
  await signUp('lee')
  const database = createClient({ url: pathToFileURL(file).href })
  t.teardown(() => database.close())
  const hashes = (await database.execute('select passwordHash from accounts')).rows.map((row) => row[0])
  t.equal(new Set(hashes).size, 2, 'one password has two hashes')
  for (const hash of hashes) t.match(hash, /^[\da-f]{32}:[\da-f]{64}$/)
  t.notMatch(JSON.stringify(await call(shop, 'GET /api/openapi.json')), 'passwordHash')
})

t.test('only the right password gives a token, and only a token opens a secured action', async (t) => {
  const wrong = [401, { code: 401, message: 'Wrong name or password' }]
  t.strictSame(await logIn('kim', 'wrong horse battery'), wrong)
  t.strictSame(await logIn('nobody'), wrong)
  const [, { token }] = await logIn('kim')
  t.strictSame(await call(shop, 'GET /accounts/me', undefined, token), [200, { id: 1, name: 'kim' }])

  const cancel = `DELETE /orders/${(await call(shop, 'POST /orders', order))[1].id}`
  const statuses: number[] = []
  for (const each of [undefined, 'made-up', token, token])
    statuses.push((await call(shop, cancel, undefined, each))[0])
  t.strictSame(statuses, [401, 401, 204, 404])
})

t.test('users, orders and tokens survive a restart', async (t) => {
  const [, user] = await call(shop, 'POST /users', { name: 'Zoë', email: 'zoe@example.com', age: 30 })
  const [, placed] = await call(shop, 'POST /orders', order)
  const [, { token }] = await logIn('kim')
  await shop.stop()
  await t.rejects(fetch(shop.docs), 'the first process is gone')

  shop = await startShop(t, file)
  t.strictSame(await call(shop, `GET /users/${user.id}`), [200, user])
  t.strictSame(await call(shop, `GET /orders/${placed.id}`), [200, placed])
  t.strictSame(await call(shop, 'GET /accounts/me', undefined, token), [200, { id: 1, name: 'kim' }])
})
