import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { createClient } from '@libsql/client'
import { drizzle } from 'drizzle-orm/libsql'
import { Model, transaction, withDatabase } from 'fastify-phalcon-openapi/model'
import t from 'tap'
import { SCHEMA, tables } from './databases/sqlite.js'

const Robot = Model(tables.robots)
const add = (name: string) => new Robot().assign({ name }).saveOrFail()

for (const journal of ['wal', 'delete']) {
  t.test(`libSQL in ${journal} mode commits what it acknowledges after another client's lock`, async (t) => {
    const url = pathToFileURL(join(t.testdir(), 'robots.db')).href
    const [db, other] = [drizzle(url), createClient({ url })]
    t.teardown(() => void [db.$client, other].map((client) => client.close()))
    await other.executeMultiple([`pragma journal_mode = ${journal}`, ...SCHEMA].join(';'))
    const insert = async (name: string) => db.insert(tables.robots).values({ name })
    const expected: string[] = []

    for (const write of [add, insert, (name: string) => transaction(() => add(name))]) {
      await withDatabase(db, async () => {
        const lock = await other.transaction()
        await t.rejects(write('refused'))
        await lock.rollback()
        const names = ['a', 'b', 'c'].map((name) => name + expected.length)
        await Promise.all(names.map(write))
        expected.push(...names)
      })
      const { rows } = await other.execute('select name from robots order by id')
      t.strictSame(
        rows.map(({ name }) => name),
        expected,
      )
    }
  })
}

t.test("on libSQL, a plain write inside the caller's own transaction names the fix", async (t) => {
  const db = drizzle(':memory:')
  t.teardown(() => db.$client.close())
  await db.$client.batch(SCHEMA)
  const work = withDatabase(db, () => transaction(() => db.insert(tables.robots).values({ name: 'Astro' })))
  await t.rejects(work, { cause: { code: 'PHALCON_MODEL_CONNECTION_BUSY' } })
})
