import { setImmediate } from 'node:timers/promises'
import { sql } from 'drizzle-orm'
import type { PgDatabase, PgQueryResultHKT } from 'drizzle-orm/pg-core'
import { Model, transaction } from 'fastify-phalcon-openapi/model'
import type { Test } from 'tap'
import { barrier, refused, type Context } from './context.js'

const times = <Result>(length: number, work: () => Promise<Result>) =>
  Promise.all(Array.from({ length }, work))

export function locking(t: Test, { Robot, Part, samples, dialect, parallel }: Context): void {
  // The table's CHECK keeps the year at 1900 or more, so this is a stock of 20.
  const stocked = () => new Robot().assign({ name: 'Astro', year: 1920 }).saveOrFail()

  t.test('20 locked changes at once lose none', async (t) => {
    const robot = await stocked()
    await times(20, () =>
      transaction(async () => {
        const found = (await Robot.findFirst({ where: { id: robot.id }, forUpdate: true }))!
        await setImmediate()
        await found.assign({ year: found.year! - 1 }).saveOrFail()
      }),
    )
    t.equal((await robot.refresh()).year, 1900)
  })

  t.test('a lock outside a transaction throws', async (t) => {
    await t.rejects(Robot.findFirst({ where: { id: 1 }, forUpdate: true }), /call it inside transaction\(\)/)
    await t.rejects(Robot.find({ forUpdate: true }), /call it inside transaction\(\)/)
    await t.rejects(Robot.find({ forUpdate: 'yes' as never }), /must be true or false/)
  })

  t.test('of 25 increments at once, a CHECK admits as many as there is stock', async (t) => {
    const { id } = await stocked()
    const copies = await times(25, async () => (await Robot.findFirst(id))!)
    const results = await Promise.all(copies.map((copy) => copy.increment('year', -1)))
    const seen = copies.filter((_, index) => results[index]).map(({ year }) => year)
    t.strictSame(
      seen.sort(),
      Array.from({ length: 20 }, (_, index) => 1900 + index),
    )
    const late = copies[0]!
    await refused(t, late, late.increment('year', -1), ['InvalidValue', 'year', 'year is not valid'])
    t.equal((await late.refresh()).year, 1900)
  })

  t.test(
    'increment leaves other changes unsaved, counts NULL as 0 and is undone with its transaction',
    async (t) => {
      const robot = await new Robot().assign({ name: 'Astro' }).saveOrFail()
      t.equal(await robot.assign({ name: 'Atom' }).increment('year', 2000), true)
      t.match([robot, await Robot.findFirst(robot.id)], [{ name: 'Atom', year: 2000 }, { name: 'Astro' }])
      await t.rejects(
        transaction(() => robot.increment('year').then(() => Promise.reject(new Error('Undo')))),
      )
      t.equal(robot.year, 2000)
      await (await Robot.findFirst(robot.id))!.increment('year')
      t.match(await robot.saveOrFail(), { name: 'Atom', year: 2001 })
    },
  )

  t.test('increment refuses as save does, and throws for a mistake', async (t) => {
    const robot = await stocked()
    await refused(t, robot, robot.increment('year', 0.5), [
      'InvalidValue',
      'year',
      'year must be of type integer',
    ])
    await refused(t, robot, robot.increment('year', '1'), [
      'InvalidValue',
      'year',
      'year must be of type integer',
    ])
    await t.rejects(robot.increment('name' as never), /needs a numeric column/)
    await t.rejects(robot.increment('id'), /generated or part of the key/)
    await t.rejects(new Part().increment('twice'), /generated or part of the key/)
    t.equal(await robot.increment('year', 0), true)
    await robot.delete()
    const gone = 'The record cannot be updated, because it does not exist'
    await refused(t, robot, robot.increment('year'), ['InvalidUpdateAttempt', '', gone])
  })

  t.test('increment is exact, and stores no sum that could not be read', async (t) => {
    const Sample = Model(samples.table)
    const [safe, big] = dialect === 'SQLite' ? ['whole', 'decimalBig'] : ['safe', 'big']
    const decimal =
      dialect === 'SQLite' ? ['12.5', '12.75'] : ['123456789012345678.01', '123456789012345678.26']
    const values = { [safe]: Number.MAX_SAFE_INTEGER, [big]: 9007199254740995n, decimal: decimal[0] }
    const record = await new Sample().assign(values).saveOrFail()
    const add = (name: string, by?: string) => (record as any).increment(name, by) as Promise<boolean>
    await refused(t, record, add(safe), ['InvalidValue', safe, `${safe} is not valid`])
    t.strictSame([await add(big), await add('decimal', '0.25')], [true, true])
    await record.refresh()
    t.strictSame([record[safe], record[big], record.decimal], [values[safe], 9007199254740996n, decimal[1]])
  })

  t.test('a bad option of a transaction throws before it starts', async (t) => {
    const work = () => t.fail('started')
    await t.rejects(transaction(work, { isolation: 'serializable' } as never), /not "isolation"/)
    await t.rejects(transaction(work, { isolationLevel: '; commit' as never }), /must be one of/)
    await t.rejects(
      transaction(() => transaction(work, { isolationLevel: 'serializable' })),
      /outermost/,
    )
    const options = { isolationLevel: 'serializable' } as const
    t.equal(await transaction(() => transaction(() => Robot.count(), options), options), 0)
    t.equal(await transaction(() => Robot.count(), {}), 0)
  })

  if (dialect === 'SQLite') return

  t.test('a read-only transaction cannot write', async (t) => {
    await t.rejects(transaction(stocked, { accessMode: 'read only' }))
    t.ok(await transaction(stocked))
  })

  if (!parallel) return

  t.test('the isolation level decides whether a second read sees a commit', async (t) => {
    const robot = await stocked()
    for (const [isolationLevel, change] of [
      ['read committed', 1],
      ['repeatable read', 0],
    ] as const) {
      const [read, changed] = [barrier(2), barrier(2)]
      const year = async () => (await Robot.findFirst(robot.id))!.year!
      const work = transaction(
        async () => {
          const before = await year()
          await read().then(changed)
          return (await year()) - before
        },
        { isolationLevel },
      )
      await read()
      await robot.increment('year')
      void changed()
      t.equal(await work, change, isolationLevel)
    }
  })

  t.test("a deadlock that is swallowed on Drizzle's tx commits nothing", async (t) => {
    await Promise.all(['a', 'b'].map((name) => new Robot().assign({ name }).saveOrFail()))
    const locked = barrier(2)
    const work = (first: string, second: string) =>
      transaction(async (tx: PgDatabase<PgQueryResultHKT>) => {
        await tx.execute(sql`update robots set year = 2000 where name = ${first}`)
        await locked()
        await tx.execute(sql`update robots set year = 2000 where name = ${second}`).catch(() => {})
        await tx.execute(sql`insert into robots (name) values (${first + second})`).catch(() => {})
      })
    const results = await Promise.allSettled([work('a', 'b'), work('b', 'a')])
    t.strictSame(results.map(({ status }) => status).sort(), ['fulfilled', 'rejected'])
    t.notMatch(
      results.find(({ status }) => status === 'rejected'),
      { reason: { code: /UNKNOWN/ } },
    )
    t.equal(await Robot.count(), 3)
  })
}
