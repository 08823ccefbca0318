import type { LibSQLDatabase } from 'drizzle-orm/libsql'
import {
  RecordNotSavedError,
  transaction,
  Uniqueness,
  useDatabase,
  withDatabase,
} from 'fastify-phalcon-openapi/model'
import { Validation } from 'fastify-phalcon-openapi/validation'
import type { Test } from 'tap'
import type { Context } from './context.js'

export function lostConnection(t: Test, { Robot, fragile, addRobots, parallel }: Context): void {
  async function useFragile(t: Test) {
    const connection = await fragile()
    useDatabase(connection.db)
    t.teardown(() => connection.close())
    return connection
  }

  t.test('a lost connection is an error, never a false or a message', async (t) => {
    const { lose } = await useFragile(t)
    const [stored] = await addRobots('Astro')
    const fresh = new Robot().assign({ name: 'Eve' })
    lose()
    await t.rejects(fresh.save())
    await t.rejects(stored!.assign({ year: 2000 }).save())
    await t.rejects(stored!.delete())
    await t.rejects(Robot.findFirst(stored!.id))
    await t.rejects(Robot.count())
    await t.rejects(transaction(() => 'unreached'))
    await t.rejects(new Validation().add('name', new Uniqueness({ model: Robot })).validate({ name: 'Eve' }))
    t.notOk((await fresh.saveOrFail().catch((error) => error)) instanceof RecordNotSavedError)
    t.strictSame([fresh.getMessages().length, stored!.getMessages().length], [0, 0])
  })

  for (const rest of [['Eve'], []]) {
    t.test(
      `a connection lost before ${rest.length > 0 ? 'a save' : 'the commit'} fails the transaction`,
      async (t) => {
        const { lose, witness } = await useFragile(t)
        const robot = new Robot().assign({ name: 'Astro' })
        const work = transaction(async () => {
          await robot.saveOrFail()
          lose()
          await addRobots(...rest)
        })
        await t.rejects(work)
        t.equal(robot.id, undefined)
        useDatabase(witness)
        t.equal(await Robot.count(), 0)
      },
    )
  }

  // Only a pool connects again. These have one connection, so a slot that leaked would hang the next query.
  if (!parallel) return

  for (const moment of ['sending', 'answering'] as const) {
    t.test(
      `a connection that dies while ${moment} BEGIN is a rejection, and the next query works`,
      async (t) => {
        const { link, db } = await useFragile(t)
        for (const around of [
          transaction,
          (work: () => Promise<unknown>) => (db as LibSQLDatabase).transaction(work),
        ]) {
          t.equal(await Robot.count(), 0)
          link!.cutAt(/begin/, moment)
          await t.rejects(around(async () => t.fail('It started')))
        }
        await transaction(() => addRobots('Astro'))
      },
    )

    t.test(`a connection that dies while ${moment} COMMIT has an unknown outcome`, async (t) => {
      const { link, witness } = await useFragile(t)
      const work = transaction(async () => {
        await addRobots('Astro')
        link!.cutAt(/commit/, moment)
      })
      await t.rejects(work, { code: 'PHALCON_MODEL_COMMIT_UNKNOWN' })
      t.equal(await withDatabase(witness, () => Robot.count()), moment === 'sending' ? 0 : 1)
      await transaction(() => addRobots('Eve'))
    })
  }

  t.test('after a connection dies, no later statement of its transaction commits on a new one', async (t) => {
    const { link, db } = await useFragile(t)
    const work = transaction(async () => {
      link!.cutAt(/insert/, 'sending')
      await t.rejects(addRobots('Astro'))
      await addRobots('Eve')
    })
    await t.rejects(work, { code: 'PHALCON_MODEL_TRANSACTION_ABORTED' })
    t.equal(await withDatabase(db, () => Robot.count()), 0)
  })
}
