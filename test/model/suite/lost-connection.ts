import { RecordNotSavedError, transaction, Uniqueness, useDatabase } from 'fastify-phalcon-openapi/model'
import { Validation } from 'fastify-phalcon-openapi/validation'
import type { Test } from 'tap'
import type { Context } from './context.js'

export function lostConnection(t: Test, { Robot, fragile, addRobots }: Context): void {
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
}
