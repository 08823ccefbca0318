import { sql } from 'drizzle-orm'
import type { LibSQLDatabase } from 'drizzle-orm/libsql'
import { RecordNotSavedError, transaction } from 'fastify-phalcon-openapi/model'
import type { Test } from 'tap'
import { barrier, refused, type Context } from './context.js'

const failure = new Error('Changed my mind')

export function transactions(t: Test, { Robot, Owner, tables, addRobots, robotNames }: Context): void {
  const rolledBack = (work: () => Promise<unknown>) =>
    transaction(async () => {
      await work()
      throw failure
    })

  t.test('a transaction covers all models, sees its own writes and gives its result', async (t) => {
    const result = await transaction(async () => {
      const owner = await new Owner().assign({ email: 'kim@example.com' }).saveOrFail()
      await Promise.all(
        ['a', 'b', 'c'].map((name) => new Robot().assign({ name, ownerId: owner.id }).saveOrFail()),
      )
      return Robot.count()
    })
    t.strictSame([result, await Robot.count(), await Owner.count()], [3, 3, 1])
  })

  t.test('a transaction that throws leaves nothing, and its records can be saved again', async (t) => {
    const [changed, deleted] = await addRobots('Astro', 'Eve')
    const created = new Robot().assign({ name: 'Wall-E' })
    const work = async () => {
      await new Owner().assign({ email: 'kim@example.com' }).saveOrFail()
      await created.saveOrFail()
      await changed!.assign({ name: 'Atom' }).saveOrFail()
      await deleted!.delete()
    }
    t.equal(await rolledBack(work).catch((error) => error), failure)
    t.strictSame([await robotNames(), await Owner.count(), created.id], [['Astro', 'Eve'], 0, undefined])
    await transaction(work)
    t.strictSame(await robotNames(), ['Atom', 'Wall-E'])
  })

  t.test('saveOrFail rolls a transaction back', async (t) => {
    const error = await transaction(() => addRobots('Astro', 'Eve', 'Astro')).catch((thrown) => thrown)
    t.ok(error instanceof RecordNotSavedError)
    t.equal(await Robot.count(), 0)
  })

  t.test('a transaction goes on after the database has refused a save', async (t) => {
    await transaction(async () => {
      await addRobots('Astro')
      const robot = new Robot().assign({ name: 'Astro' })
      await refused(t, robot, robot.save(), ['Uniqueness', 'name', 'name must be unique'])
      robot.assign({ name: 'Eve', ownerId: 'nobody' })
      await refused(t, robot, robot.save(), [
        'ConstraintViolation',
        'ownerId',
        'ownerId must refer to an existing record',
      ])
      await robot.assign({ ownerId: null }).saveOrFail()
    })
    t.strictSame(await robotNames(), ['Astro', 'Eve'])
  })

  t.test('an inner transaction rolls back alone, or with the outer one', async (t) => {
    await transaction(async () => {
      await addRobots('outer')
      await Promise.allSettled([rolledBack(() => addRobots('lost')), transaction(() => addRobots('inner'))])
    })
    await t.rejects(
      rolledBack(() => transaction(() => addRobots('lost too'))),
      failure,
    )
    t.strictSame(await robotNames(), ['outer', 'inner'])
  })

  t.test("Drizzle's own queries join through the argument", async (t) => {
    const work = transaction(async (tx: LibSQLDatabase) => {
      await tx.insert(tables.robots).values({ name: 'Astro' })
      t.equal(await Robot.count(), 1)
      throw failure
    })
    await t.rejects(work, failure)
    t.equal(await Robot.count(), 0)
  })

  t.test('a transaction that swallowed a failed statement does not commit', async (t) => {
    const work = transaction(async () => {
      await addRobots('Astro')
      await t.rejects(Robot.find({ where: sql`no_such_column = 1` }))
    })
    await t.rejects(work, { code: 'PHALCON_MODEL_TRANSACTION_ABORTED' })
    t.equal(await Robot.count(), 0)
  })

  t.test('work that outlives a transaction goes on after a commit, but not after a rollback', async (t) => {
    const ended = barrier(3)
    const late: Promise<unknown>[] = []
    await transaction(() => void late.push(ended().then(() => addRobots('kept'))))
    await t.rejects(
      rolledBack(async () => late.push(ended().then(() => addRobots('lost')))),
      failure,
    )
    void ended()
    t.match(await Promise.allSettled(late), [
      { status: 'fulfilled' },
      { reason: { code: 'PHALCON_MODEL_TRANSACTION_ABORTED' } },
    ])
    t.strictSame(await robotNames(), ['kept'])
  })
}
