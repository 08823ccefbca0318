import { pathToFileURL } from 'node:url'
import { createClient as openDatabase } from '@libsql/client'
import t from 'tap'
import { answerOf } from './answer-of.js'
import { refusal } from './call.js'
import { createClient, unwrap } from './clients/shop.js'
import { newDatabaseFile, startShop } from './start-example.js'

const file = newDatabaseFile()
let server = await startShop(t, file)
const as = (token?: string) =>
  createClient({ baseUrl: server.origin, headers: { authorization: token && `Bearer ${token}` } })

const password = 'correct horse battery'
const signUp = (name: string, passwordConfirmation = password) =>
  as().createAccount({ body: { name, password, passwordConfirmation } })
const logIn = (name: string, given = password) => as().loginAccount({ body: { name, password: given } })
const order = { orderNumber: 'A-1', shippingAddress: { street: '1 Main St', city: 'Leeds', zip: '12345' } }

t.test('the printed address is the docs page', async (t) => {
  t.match(await (await fetch(server.docs)).text(), '<title>Shop</title>')
})

t.test('a sign-up needs a confirmed password and a free name', async (t) => {
  t.strictSame(
    await answerOf(signUp('kim', 'another one')),
    refusal('passwordConfirmation must be the same as password'),
  )
  t.strictSame(await answerOf(signUp('kim')), [201, { id: 1, name: 'kim' }])
  t.strictSame(await answerOf(signUp('kim')), refusal('name is already taken'))
})

t.test('a password is stored as a salted hash, which the document does not mention', async (t) => {
  await signUp('lee')
  const database = openDatabase({ url: pathToFileURL(file).href })
  t.teardown(() => database.close())
  const hashes = (await database.execute('select passwordHash from accounts')).rows.map((row) => row[0])
  t.equal(new Set(hashes).size, 2, 'one password has two hashes')
  for (const hash of hashes) t.match(hash, /^[\da-f]{32}:[\da-f]{64}$/)
  const document = await (await fetch(`${server.origin}/api/openapi.json`)).text()
  t.match(document, 'passwordConfirmation')
  t.notMatch(document, 'passwordHash')
})

t.test('only the right password gives a token, and only a token opens a secured action', async (t) => {
  const wrong = [401, { code: 401, message: 'Wrong name or password' }]
  t.strictSame(await answerOf(logIn('kim', 'wrong horse battery')), wrong)
  t.strictSame(await answerOf(logIn('nobody')), wrong)
  const { token } = unwrap(await logIn('kim'))
  t.strictSame(await answerOf(as(token).meAccount()), [200, { id: 1, name: 'kim' }])

  const { id } = unwrap(await as().createOrder({ body: order }))
  const statuses: number[] = []
  for (const each of [undefined, 'made-up', token, token])
    statuses.push((await as(each).deleteOrder({ path: { id } })).status)
  t.strictSame(statuses, [401, 401, 204, 404])
})

t.test('users, orders and tokens survive a restart', async (t) => {
  const user = unwrap(await as().createUser({ body: { name: 'Zoë', email: 'zoe@example.com', age: 30 } }))
  const placed = unwrap(await as().createOrder({ body: order }))
  const { token } = unwrap(await logIn('kim'))
  await server.stop()
  await t.rejects(fetch(server.docs), 'the first process is gone')

  server = await startShop(t, file)
  t.strictSame(await answerOf(as().getUser({ path: { id: user.id } })), [200, user])
  t.strictSame(await answerOf(as().getOrder({ path: { id: placed.id } })), [200, placed])
  t.strictSame(await answerOf(as(token).meAccount()), [200, { id: 1, name: 'kim' }])
})
