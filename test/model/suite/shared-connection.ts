import { setTimeout } from 'node:timers/promises'
import { sql } from 'drizzle-orm'
import type { LibSQLDatabase } from 'drizzle-orm/libsql'
import { transaction } from 'fastify-phalcon-openapi/model'
import type { Test } from 'tap'
import { barrier, type Context } from './context.js'

export function sharedConnection(t: Test, context: Context): void {
  const { tables, driver, dialect, addRobots, robotNames } = context
  const db = context.db as LibSQLDatabase
  const insert = (name: string, on = db) => on.insert(tables.robots).values({ name })

  type Around = (work: (tx: LibSQLDatabase) => Promise<void>) => Promise<void>
  const transactions: Record<string, Around> = { 'transaction()': (work) => transaction(work) }
  if (driver !== 'better-sqlite3') transactions['db.transaction()'] = (work) => db.transaction(work as never)

  const writers: Record<string, () => () => Promise<unknown>> = {
    'a save': () => () => addRobots('other'),
    'a plain insert': () => async () => insert('other'),
    'an insert with RETURNING, or raw SQL': () => async () =>
      dialect === 'SQLite'
        ? insert('other').returning()
        : (db as any).execute(sql`insert into robots (name) values ('other')`),
    'an insert that was prepared earlier': () => {
      const prepared = insert('other').prepare()
      return async () => prepared.execute()
    },
    "Drizzle's own transaction": () => async () =>
      db.transaction((tx) =>
        dialect === 'SQLite' ? insert('other', tx as never).run() : insert('other', tx as never).execute(),
      ),
  }

  for (const [name, around] of Object.entries(transactions)) {
    for (const [what, prepare] of Object.entries(writers)) {
      t.test(`${what} during another's failing ${name} stays, or throws`, async (t) => {
        const write = prepare()
        const [written, sent] = [barrier(2), barrier(2)]
        const failing = around(async (tx) => {
          await insert('undone', tx)
          await written().then(sent)
          throw new Error('Undo')
        })
        await written()
        const outcome = write().then(
          () => ['other'],
          () => [],
        )
        // Time for the write to reach the connection. The result must be right if it does not.
        await Promise.race([outcome, setTimeout(10)])
        void sent()
        await t.rejects(failing, /Undo/)
        const acknowledged = await outcome
        t.strictSame(await robotNames(), acknowledged)
        if (driver !== 'better-sqlite3') t.strictSame(acknowledged, ['other'], 'it waits')

        await transaction(() => addRobots('next'))
        await insert('last')
        t.strictSame(await robotNames(), [...acknowledged, 'next', 'last'], 'and later writes work')
      })
    }
  }

  if (context.parallel || driver === 'libSQL') return

  t.test("on one connection, a transaction's own plain queries are part of it", async (t) => {
    const work = transaction(async () => {
      await insert('Astro')
      t.strictSame(await robotNames(), ['Astro'])
      throw new Error('Undo')
    })
    await t.rejects(work, /Undo/)
    t.strictSame(await robotNames(), [])
  })
}
