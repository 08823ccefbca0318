import BetterSqlite from 'better-sqlite3'
import { sql } from 'drizzle-orm'
import { Cache } from 'drizzle-orm/cache/core'
import { drizzle as onLibsql } from 'drizzle-orm/libsql'
import { customType, integer, sqliteTable, text } from 'drizzle-orm/sqlite-core'
import { Model, transaction, withDatabase } from 'fastify-phalcon-openapi/model'
import t from 'tap'
import { drizzle } from './drizzle.js'

let clock = 0
const upper = customType<{ data: string }>({
  dataType: () => 'text',
  toDriver: (value) => sql`upper(${value})`,
})
const tickets = sqliteTable('tickets', {
  id: integer().primaryKey(),
  seatCode: upper(),
  soldAt: integer().$default(() => ++clock),
  changedAt: integer().$onUpdate(() => ++clock),
  note: text(),
})
const Ticket = Model(tickets)
const CREATE = 'create table tickets (id integer primary key, seatCode, soldAt, changedAt, note)'
const open = (create = CREATE) => new BetterSqlite(':memory:').exec(create)

t.test("each write calls its columns' functions anew, and sends its own values", async (t) => {
  await withDatabase(drizzle(open()), async () => {
    const sold = []
    for (const seatCode of ['a1', 'b2', null, null])
      sold.push(await new Ticket().assign({ seatCode }).saveOrFail())
    t.strictSame(
      sold.map(({ seatCode }) => seatCode),
      ['A1', 'B2', null, null],
    )
    const times = sold.flatMap(({ soldAt, changedAt }) => [soldAt, changedAt])
    for (const note of ['x', 'y', 'z']) times.push((await sold[0]!.assign({ note }).saveOrFail()).changedAt)
    t.equal(new Set(times).size, times.length)
  })
})

t.test('databases that spell their columns differently do not share statements', async (t) => {
  const snake = drizzle(open(CREATE.replace(/[A-Z]/g, '_$&')), { casing: 'snake_case' })
  for (const db of [drizzle(open()), snake, drizzle(open())])
    t.equal(await withDatabase(db, () => new Ticket().assign({ note: 'a' }).save()), true)
})

t.test('a shape is built once, until a great many others have pushed it out', async (t) => {
  const logged: unknown[][] = []
  const db = drizzle(open(), { logger: { logQuery: (_text, params) => void logged.push(params) } })
  // The check of a new database builds a query too.
  withDatabase(db, () => {})
  const builds = t.capture(db, 'select', db.select)
  await withDatabase(db, async () => {
    for (const id of [1, 2, 3]) await Ticket.findFirst(id)
    t.strictSame([builds().length, logged], [1, [[1], [2], [3]]])
    for (let ids = 1; ids <= 15; ids++) {
      for (let notes = 1; notes <= 15; notes++)
        await Ticket.count({ where: { id: Array(ids).fill(1), note: Array(notes).fill('a') } })
    }
    t.equal(builds().length, 225)
    await Ticket.findFirst(4)
    t.equal(builds().length, 1)
  })
})

t.test(
  "Drizzle's cache answers finders, forgets after a write, and is passed by in a transaction",
  async (t) => {
    const kept = new Map<string, unknown[]>()
    class MapCache extends Cache {
      strategy = () => 'all' as const
      get = async (key: string) => kept.get(key)
      put = async (key: string, rows: unknown[]) => void kept.set(key, rows)
      onMutate = async () => kept.clear()
    }
    const db = onLibsql(':memory:', { cache: new MapCache() })
    t.teardown(() => db.$client.close())
    await db.$client.execute(CREATE)
    await withDatabase(db, async () => {
      t.equal(await Ticket.count(), 0)
      await db.$client.execute('insert into tickets (id) values (1)')
      t.strictSame([await Ticket.count(), await transaction(() => Ticket.count())], [0, 1])
      await new Ticket().saveOrFail()
      t.equal(await Ticket.count(), 2)
    })
  },
)
