import { inspect } from 'node:util'
import { eq, sql } from 'drizzle-orm'
import type { LibSQLDatabase } from 'drizzle-orm/libsql'
import { Model, transaction } from 'fastify-phalcon-openapi/model'
import type { Test } from 'tap'
import type { Context } from './context.js'

const SECRET = 'hunter2-s3cret'

export function redaction(t: Test, { Owner, Part, tables, run, dialect, driver, ...context }: Context): void {
  const db = context.db as LibSQLDatabase
  const kim = { email: 'kim@example.com', passwordHash: SECRET }
  const failureOf = async (work: () => PromiseLike<unknown>) => {
    try {
      await work()
    } catch (error) {
      return inspect(error, { depth: 8, showHidden: true, getters: true })
    }
    throw new Error('It did not fail')
  }

  t.test('a save that fails in the database names the cause, and no hidden value', async (t) => {
    const stored = await new Owner().assign({ email: 'lee@example.com' }).saveOrFail()
    await run('alter table owners rename to away')
    t.teardown(() => run('alter table away rename to owners'))
    const writes = [
      () => new Owner().assign(kim).save(),
      () => transaction(() => new Owner().assign(kim).save()),
      () => stored.assign(kim).save(),
      () => Owner.find({ where: { passwordHash: SECRET } }),
    ]
    for (const write of writes) {
      const shown = await failureOf(write)
      t.match(shown, /no such table|does ?n.t exist/)
      t.notMatch(shown, SECRET)
    }
  })

  t.test("neither does a query of Drizzle's own, even where the database quotes the row", async (t) => {
    const { id } = await new Owner().assign(kim).saveOrFail()
    const writes = [
      () => db.insert(tables.owners).values(kim),
      () => transaction((tx: LibSQLDatabase) => tx.insert(tables.owners).values(kim)),
      () =>
        db
          .update(tables.owners)
          .set({ email: sql`null` })
          .where(eq(tables.owners.id, id)),
      () => db.update(tables.owners).set({ passwordHash: sql`not valid sql ${SECRET}` }),
    ]
    if (dialect !== 'SQLite') writes.push(() => db.update(tables.owners).set({ revision: SECRET as never }))
    for (const write of writes) t.notMatch(await failureOf(write), SECRET)
    if (dialect === 'PostgreSQL') t.match(await failureOf(writes[0]!), 'Key (email)=(kim@example.com)')
  })

  t.test('a duplicate in a hidden column is not quoted, and still gets its message', async (t) => {
    const Private = Model(tables.owners, { hidden: ['email'] })
    await new Private().assign({ email: SECRET }).saveOrFail()
    t.notMatch(await failureOf(() => db.insert(tables.owners).values({ email: SECRET })), SECRET)
    await t.rejects(new Private().assign({ email: SECRET }).saveOrFail(), /email must be unique/)
  })

  t.test('a record shows no hidden value however it is printed', async (t) => {
    const owner = await new Owner().assign(kim).saveOrFail()
    for (const record of [owner, await Owner.findFirst(owner.id)])
      t.notMatch([JSON.stringify(record), inspect(record), inspect(structuredClone(record))].join(), SECRET)
  })

  if (dialect === 'PostgreSQL') {
    t.test('nor does a write to another table, whose trigger fails on such a row', async (t) => {
      await new Owner().assign(kim).saveOrFail()
      await run(`create function spoil() returns trigger language plpgsql as 'begin update owners set email = null; end';
        create trigger spoil after insert on parts execute function spoil()`)
      t.teardown(() => run('drop function spoil cascade'))
      const shown = await failureOf(() => db.insert(tables.parts).values({ kit: 1, slot: 1 }))
      t.match(shown, 'Failing row contains ([redacted])')
      t.notMatch(shown, SECRET)
    })
  }

  if (driver === 'better-sqlite3') return

  t.test('the error of a table with nothing to hide keeps its values', async (t) => {
    await new Part().assign({ kit: 1, slot: 1 }).saveOrFail()
    t.match(await failureOf(() => db.insert(tables.parts).values({ kit: 1, slot: 1, sku: 'arm-7' })), 'arm-7')
  })
}
