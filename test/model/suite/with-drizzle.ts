import { eq, sql } from 'drizzle-orm'
import type { LibSQLDatabase } from 'drizzle-orm/libsql'
import type { PgDatabase, PgQueryResultHKT, PgTable } from 'drizzle-orm/pg-core'
import { Model, transaction, withDatabase } from 'fastify-phalcon-openapi/model'
import type { Test } from 'tap'
import { barrier, names, refused, type Context } from './context.js'

const failure = new Error('Changed my mind')

export function withDrizzle(t: Test, context: Context): void {
  const { Robot, Owner, tables, driver, dialect, addRobots, robotNames } = context
  const db = context.db as LibSQLDatabase

  t.test('from() makes a loaded record, which writes only what changes', async (t) => {
    const [astro] = await addRobots('Astro')
    const [row] = await db.select().from(tables.robots)
    const robot = Robot.from(row!)
    await astro!.assign({ year: 2000 }).saveOrFail()
    await robot.assign({ name: 'Atom' }).saveOrFail()
    t.ok(robot instanceof Robot)
    t.match(await Robot.find(), [{ name: 'Atom', year: 2000 }])
    t.equal(await Robot.count(), 1)
    t.equal(row!.name, 'Astro', 'the row is left alone')
  })

  t.test('a row of a join keeps its hidden column to itself once it is a record', async (t) => {
    const { id } = await new Owner().assign({ email: 'kim@example.com', passwordHash: 's3cret' }).saveOrFail()
    await new Robot().assign({ name: 'Astro', ownerId: id }).saveOrFail()
    const [row] = await db
      .select()
      .from(tables.robots)
      .innerJoin(tables.owners, eq(tables.owners.id, tables.robots.ownerId))
    const owner = Owner.from(row!.owners)
    const robot = Robot.from({ ...row!.robots, owner: row!.owners } as never)
    t.equal(owner.passwordHash, 's3cret')
    t.notMatch(JSON.stringify([owner, { ...owner }, robot, { ...robot }]), /s3cret/)
    t.throws(() => Robot.from(row as never), /needs the key of "robots", but the row has no "id"/)
    t.throws(() => Robot.from(null as never), /takes one row of "robots", not null/)
    t.throws(() => [row!.robots].map(Robot.from as never), /needs its class/)
  })

  t.test('a list in "where" means IN', async (t) => {
    const [a, b, c] = await addRobots('a', 'b', 'c')
    await a!.assign({ year: 2000 }).saveOrFail()
    await b!.assign({ year: 2001 }).saveOrFail()
    const many = Array.from({ length: 500 }, (_, index) => c!.id + index)
    const cases: [where: object, found: string][] = [
      [{ id: [c!.id, a!.id] }, 'ac'],
      [{ id: [b!.id, c!.id] }, 'bc'],
      [{ id: [] }, ''],
      [{ id: many }, 'c'],
      [{ id: [2 ** 60, b!.id] }, 'b'],
      [{ year: [2001] }, 'b'],
      [{ year: [2001, null] }, 'bc'],
      [{ year: [null] }, 'c'],
      [{ name: ['a', 'b', "') or ('1'='1"], year: 2000 }, 'a'],
    ]
    for (const [where, found] of cases) t.equal(names(await Robot.find({ where })).join(''), found)
    await t.rejects(Robot.find({ where: { id: [undefined as never] } }), /is undefined/)
    await t.rejects(Robot.find({ where: { name: [['a'] as never] } }), /must be of type string/)
  })

  t.test('withDatabase keeps two databases apart, in transactions too', async (t) => {
    const other = await context.another()
    t.teardown(() => other.close())
    const started = barrier(2)
    const fill = (name: string) =>
      transaction(async () => {
        await started()
        await addRobots(name)
        return robotNames()
      })
    t.strictSame(await Promise.all([withDatabase(other.db, () => fill('there')), fill('here')]), [
      ['there'],
      ['here'],
    ])

    const work = transaction(async () => {
      await withDatabase(other.db, async () => {
        await addRobots('kept')
        await withDatabase(db, () => addRobots('lost'))
      })
      throw failure
    })
    await t.rejects(work, failure)
    t.strictSame(
      [await robotNames(), await withDatabase(other.db, robotNames)],
      [['here'], ['there', 'kept']],
    )
    t.throws(() => withDatabase(undefined as never, robotNames), /withDatabase\(\) takes a Drizzle database/)
  })

  t.test("withDatabase takes transaction()'s own argument", async (t) => {
    const work = transaction(async (tx: LibSQLDatabase) => {
      await withDatabase(tx, () => addRobots('Astro'))
      await transaction(() => withDatabase(tx, () => addRobots('Eve')))
      throw failure
    })
    await t.rejects(work, failure)
    t.strictSame(await robotNames(), [])
  })

  if (dialect === 'PostgreSQL') {
    t.test('no statement has a name, which a pooler might not keep', async (t) => {
      const named = await transaction(async (tx: PgDatabase<PgQueryResultHKT>) => {
        for (const robot of await addRobots('a', 'b', 'c')) await Robot.findFirst(robot.id)
        return tx
          .select({ text: sql`statement` })
          .from(sql`pg_prepared_statements`)
          .where(sql`statement like '%"robots"%'`)
      })
      t.strictSame(named, [])
    })

    t.test('a date is read as stored, in any year and time zone, by Drizzle too', async (t) => {
      const Sample = Model(context.samples.table)
      const dates = [
        '0001-01-01T00:00:00.000Z',
        '0099-06-01T12:00:00.500Z',
        '1850-01-01T00:00:00.000Z',
        '9999-12-31T23:00:00.000Z',
      ]
      for (const zone of ['America/New_York', 'Asia/Kolkata']) {
        await transaction(async (tx: PgDatabase<PgQueryResultHKT>) => {
          await tx.execute(sql`select set_config('timezone', ${zone}, true)`)
          for (const text of dates) {
            const { zoned, moment } = await new Sample()
              .assign({ zoned: new Date(text), moment: new Date(text) })
              .saveOrFail()
            const rows: Record<string, unknown>[] = await tx
              .delete(context.samples.table as PgTable)
              .returning()
            t.strictSame([zoned, moment, rows[0]!.zoned], Array(3).fill(new Date(text)), `${text} in ${zone}`)
          }
        })
      }
    })
  }

  if (driver === 'better-sqlite3') {
    t.test("Drizzle's synchronous transaction cannot be joined, and says so", async (t) => {
      t.throws(
        () => db.transaction((tx) => withDatabase(tx, () => addRobots('Astro'))),
        /use transaction\(\)/,
      )
      t.strictSame(await robotNames(), [])
    })
    return
  }

  t.test("models join Drizzle's transaction through withDatabase", async (t) => {
    const robot = new Robot().assign({ name: 'Astro' })
    const work = (fails: boolean) =>
      db.transaction((tx) =>
        withDatabase(tx, async () => {
          await tx.insert(tables.robots).values({ name: 'Eve' })
          const twin = new Robot().assign({ name: 'Eve' })
          await refused(t, twin, twin.save(), ['Uniqueness', 'name', 'name must be unique'])
          await t.rejects(transaction(() => addRobots('undone', 'Eve')))
          await robot.saveOrFail()
          t.ok(await Robot.findFirst({ where: { name: 'Eve' }, forUpdate: true }))
          if (fails) throw failure
        }),
      )
    await t.rejects(work(true), failure)
    t.strictSame([await robotNames(), robot.id], [[], undefined])
    await work(false)
    t.strictSame(await robotNames(), ['Eve', 'Astro'])
  })

  // Where writers take turns, models see how Drizzle's transaction ends.
  if (!context.parallel) return

  t.test('work that outlives a joined transaction throws, and so does its tx', async (t) => {
    const ended = barrier(2)
    let late: Promise<unknown> | undefined
    const tx = await db.transaction((tx) =>
      withDatabase(tx, async () => {
        late = ended().then(() => addRobots('late'))
        return tx
      }),
    )
    void ended()
    await t.rejects(late!, /await each query inside it/)
    await t.rejects(tx.insert(tables.robots).values({ name: 'later' }).execute())
    t.strictSame(await robotNames(), [])
  })
}
