import { setImmediate } from 'node:timers/promises'
import { transaction, Uniqueness } from 'fastify-phalcon-openapi/model'
import { Validation } from 'fastify-phalcon-openapi/validation'
import type { Test } from 'tap'
import { barrier, findings, type Context } from './context.js'

export function concurrency(t: Test, { Robot, Part, parallel, addRobots, robotNames }: Context): void {
  t.test(
    "of 50 creates that all pass Uniqueness, 49 get its message from the database's constraint",
    async (t) => {
      const validated = barrier(50)
      const rules = new Validation()
        .add('name', new Uniqueness({ message: ':field is taken' }))
        .setLabels({ name: 'The name' })
      class Racer extends Robot {
        override validation = () => this.validate(rules)
        override beforeCreate = validated
      }
      const racers = Array.from({ length: 50 }, () => new Racer().assign({ name: 'Astro' }))
      const saved = await Promise.all(racers.map((racer) => racer.save()))
      const late = new Racer().assign({ name: 'Astro' })
      await late.save()
      t.strictSame(findings(late), [['Uniqueness', 'name', 'The name is taken']])
      t.strictSame(racers.filter((_, index) => !saved[index]).map(findings), Array(49).fill(findings(late)))
      t.equal(await Robot.count(), 1)
    },
  )

  t.test('a race for a combination, or for a key, gives the message of the check that it beat', async (t) => {
    async function race(...rows: object[]) {
      const validated = barrier(2)
      class Racer extends Part {
        override validation = () =>
          this.validate(new Validation().add(['sku', 'shop'], new Uniqueness({ message: 'On offer' })))
        override beforeCreate = validated
      }
      const racers = rows.map((row) => new Racer().assign(row))
      await Promise.all(racers.map((racer) => racer.save()))
      return racers.flatMap(findings)
    }
    const offer = { kit: 1, shop: 'north', sku: 'arm' }
    t.strictSame(await race({ ...offer, slot: 1 }, { ...offer, slot: 2 }), [
      ['Uniqueness', 'sku', 'On offer'],
    ])
    t.match(await race({ kit: 2, slot: 1 }, { kit: 2, slot: 1 }), [['InvalidCreateAttempt']])
  })

  t.test('concurrent transactions and plain saves stay apart', async (t) => {
    const numbers = Array.from({ length: 30 }, (_, index) => index)
    const work = async (number: number) => {
      await addRobots(`${number}a`)
      await setImmediate()
      await addRobots(`${number}b`)
      if (number % 3 === 0) throw new Error('Undo')
    }
    const results = await Promise.allSettled(
      numbers.map((number) => (number % 3 === 1 ? work(number) : transaction(() => work(number)))),
    )
    const errors = results.flatMap((result) => (result.status === 'rejected' ? [result.reason.message] : []))
    t.strictSame(errors, Array(10).fill('Undo'))
    const kept = numbers
      .filter((number) => number % 3 !== 0)
      .flatMap((number) => [`${number}a`, `${number}b`])
    t.strictSame((await robotNames()).sort(), kept.sort())
  })

  t.test('what a transaction has not committed is not seen outside it', async (t) => {
    const [written, asked] = [barrier(2), barrier(2)]
    const work = transaction(async () => {
      await addRobots('Astro')
      await written()
      await asked()
      await setImmediate()
      throw new Error('Undo')
    })
    await written()
    const outside = Robot.count()
    if (parallel) await outside
    void asked()
    await t.rejects(work, /Undo/)
    t.equal(await outside, 0)
  })

  if (!parallel) return

  t.test('two open transactions see only their own rows, and the loser of a race goes on', async (t) => {
    const [written, counted] = [barrier(2), barrier(2)]
    const work = (name: string) =>
      transaction(async () => {
        await addRobots(name)
        await written()
        t.strictSame(await robotNames(), [name])
        await counted()
        return new Robot().assign({ name: 'shared' }).save()
      })
    t.strictSame((await Promise.all([work('a'), work('b')])).sort(), [false, true])
    t.strictSame((await robotNames()).sort(), ['a', 'b', 'shared'])
  })

  t.test('saves that wait for a value, which is then rolled back, still have one winner', async (t) => {
    const [written, validated] = [barrier(2), barrier(6)]
    class Racer extends Robot {
      override beforeCreate = validated
    }
    const holder = transaction(async () => {
      await addRobots('Astro')
      await written()
      await validated()
      // These round trips let the inserts reach the lock. The result must be the same if they do not.
      for (let trip = 0; trip < 50; trip++) await Robot.count()
      throw new Error('Undo')
    })
    await written()
    const saves = Array.from({ length: 5 }, () => new Racer().assign({ name: 'Astro' }).save())
    const [saved] = await Promise.all([Promise.all(saves), t.rejects(holder, /Undo/)])
    t.strictSame(saved.sort(), [false, false, false, false, true])
  })

  t.test('a deadlock is an error, and its victim commits nothing even if it goes on', async (t) => {
    const ids = (await addRobots('a', 'b')).map(({ id }) => id)
    const locked = barrier(2)
    const work = (year: number, [first, second]: number[]) =>
      transaction(async () => {
        await (await Robot.findFirst(first!))!.assign({ year }).saveOrFail()
        await locked()
        await (await Robot.findFirst(second!))!
          .assign({ year })
          .save()
          .catch(() => {})
        await new Robot().assign({ name: 'c' + year, year }).saveOrFail()
        return year
      })
    const results = await Promise.allSettled([work(2001, ids), work(2002, ids.toReversed())])
    const winners = results.flatMap((result) => (result.status === 'fulfilled' ? [result.value] : []))
    t.equal(winners.length, 1)
    t.strictSame(
      (await Robot.find()).map(({ year }) => year),
      Array(3).fill(winners[0]),
    )
  })
}
