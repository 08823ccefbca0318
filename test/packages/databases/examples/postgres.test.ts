import { randomUUID } from 'node:crypto'
import pg from 'pg'
import t from 'tap'
import { assertValidDocument } from '../../../harness/contract.js'
import { call, refusal } from '../../../examples/call.js'
import { startExample } from '../../../examples/start-example.js'

const { POSTGRES_URL } = process.env
if (!POSTGRES_URL) throw new Error('Set POSTGRES_URL: `source .ci/databases` starts a server')

const schema = `example_${randomUUID().replaceAll('-', '')}`
const database = new pg.Client(POSTGRES_URL)
await database.connect()
await database.query(`create schema ${schema}`)
t.teardown(() => database.query(`drop schema ${schema} cascade`).finally(() => database.end()))

const env = { PGOPTIONS: `-c search_path=${schema}` }
const servers = await Promise.all([0, 1].map(() => startExample(t, 'start:postgres', env)))
const subscribe = (email: string, index = 0) => call(servers[index % 2]!, 'POST /subscribers', { email })

t.test('the document is valid, and a bad address is refused', async (t) => {
  await assertValidDocument(t, (await call(servers[0]!, 'GET /api/openapi.json'))[1])
  t.strictSame(await subscribe('kim'), refusal('email must be a valid email address'))
})

// The first round also opens the pools' connections, which spreads its requests out. Later ones race harder.
for (const email of ['kim@example.com', 'lee@example.com', 'zoe@example.com']) {
  t.test(`of 50 concurrent creates of ${email} on two processes, one wins`, async (t) => {
    const answers = await Promise.all(Array.from({ length: 50 }, (_, index) => subscribe(email, index)))
    const [winner, ...losers] = answers.toSorted(([a], [b]) => a - b)
    t.hasStrict(winner, [201, { email }])
    t.strictSame(losers, Array(49).fill(refusal('email is already subscribed')))
    const { rows } = await database.query(`select id from ${schema}.subscribers where email = $1`, [email])
    t.strictSame(rows, [{ id: winner![1].id }])
  })
}

t.test('both processes list the same rows', async (t) => {
  const [first, second] = await Promise.all(servers.map((server) => call(server, 'GET /subscribers')))
  t.hasStrict(first, [200, { total: 3 }])
  t.strictSame(second, first)
})
