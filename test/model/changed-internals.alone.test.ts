import { createClient } from '@libsql/client'
import { drizzle } from 'drizzle-orm/libsql'
import { LibSQLSession } from 'drizzle-orm/libsql/session'
import { drizzle as onPostgres } from 'drizzle-orm/node-postgres'
import { pgTable, serial, timestamp } from 'drizzle-orm/pg-core'
import { integer, SQLitePreparedQuery, sqliteTable, text } from 'drizzle-orm/sqlite-core'
import { Model, transaction, withDatabase } from 'fastify-phalcon-openapi/model'
import pg from 'pg'
import t, { type Test } from 'tap'
import { startWatched } from '../harness/both-ways.js'
import { startUpError } from '../harness/start-app.js'

// Each test changes the real Drizzle or driver, as a later version might.

const code = 'FST_PHALCON_CHANGED_INTERNALS'
const refusal = { code: 'PHALCON_MODEL_CHANGED_INTERNALS' }

const Note = Model(sqliteTable('notes', { id: integer().primaryKey(), text: text() }))
const User = Model(sqliteTable('users', { id: integer().primaryKey(), secret: text() }), {
  hidden: ['secret'],
})

// `withDatabase` would print each warning once more.
process.removeAllListeners('warning')

/** There is no server behind the pool and the client of pg below. */
const unconnected = () => Promise.reject(new Error('A statement was sent'))

async function openDatabase() {
  const client = createClient({ url: ':memory:' })
  await client.batch([
    'create table notes (id integer primary key, text text)',
    `insert into notes values (1, 'a')`,
  ])
  return drizzle(client)
}

function change(t: Test, target: object, name: string, descriptor: PropertyDescriptor) {
  const original = Object.getOwnPropertyDescriptor(target, name)
  Object.defineProperty(target, name, { configurable: true, ...descriptor })
  t.teardown(() =>
    original ? Object.defineProperty(target, name, original) : Reflect.deleteProperty(target, name),
  )
}

async function assertReported(t: Test, database: object, text: RegExp) {
  const { warnings } = await startWatched(t, { database, strict: true })
  t.equal(warnings.length, 1)
  t.match(warnings, [{ code, text }])
  t.match(await startUpError(t, { database, strict: 'all' }), { code })
}

t.test('prepareQuery takes other arguments', async (t) => {
  const { prepareQuery } = LibSQLSession.prototype as any
  change(t, LibSQLSession.prototype, 'prepareQuery', {
    value(query: unknown, fields: unknown, method: unknown, isArrayMode: unknown) {
      return prepareQuery.call(this, query, fields, method, isArrayMode)
    },
  })
  const database = await openDatabase()
  await assertReported(t, database, /^Drizzle: .*its prepared queries, so models use Drizzle's builders/)
  t.match(await withDatabase(database, () => Note.find()), [{ id: 1, text: 'a' }])
})

t.test('the errors of queries are made elsewhere', async (t) => {
  const prototype = SQLitePreparedQuery.prototype as any
  const { queryWithCache } = prototype
  change(t, prototype, 'queryWithCache', { get: () => queryWithCache })
  const database = await openDatabase()
  await assertReported(t, database, /the errors of its queries/)
  await t.rejects(
    withDatabase(database, () => new User().assign({ secret: 'hunter2' }).save()),
    refusal,
  )
  t.equal(await withDatabase(database, () => Note.count()), 1)
})

t.test("transactions no longer pass the session, or the driver's client is sealed", async (t) => {
  const bypassed = await openDatabase()
  bypassed.transaction = (bypassed as any).session.transaction.bind({
    client: { transaction: () => Promise.reject() },
  })
  const sealed = await openDatabase()
  Object.preventExtensions(sealed.$client)
  for (const database of [bypassed, sealed]) {
    await assertReported(t, database, /its own transactions/)
    await withDatabase(database, async () => {
      await t.rejects(
        transaction(() => Note.count()),
        refusal,
      )
      await t.rejects(new Note().save(), refusal)
      t.equal(await Note.count(), 1)
    })
  }
})

t.test("a connection's query cannot be replaced", async (t) => {
  const client = new pg.Client()
  change(t, client, 'query', { value: unconnected, writable: false })
  const database = onPostgres(client)
  await assertReported(t, database, /the driver's connections/)
  await t.rejects(
    withDatabase(database, () => transaction(() => 1)),
    refusal,
  )
  await t.rejects(
    database.transaction(async () => 1),
    refusal,
  )
})

t.test("a column's reading cannot be replaced", async (t) => {
  const visits = pgTable('visits', { id: serial().primaryKey(), at: timestamp() })
  Object.freeze(visits.at)
  const Visit = Model(visits)
  const pool = new pg.Pool()
  pool.connect = pool.query = unconnected as never
  const database = onPostgres(pool)
  await assertReported(t, database, /its reading of dates/)
  await t.rejects(
    withDatabase(database, () => Visit.find()),
    refusal,
  )
})
