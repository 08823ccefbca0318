import { Model } from 'fastify-phalcon-openapi/model'
import type { Test } from 'tap'
import { refused, type Context } from './context.js'

export function constraints(
  t: Test,
  { Robot, Owner, Part, tables, addRobots, robotNames, run }: Context,
): void {
  const addOwner = () => new Owner().assign({ email: 'kim@example.com' }).saveOrFail()

  t.test('a foreign key without its row is a ConstraintViolation', async (t) => {
    const robot = new Robot().assign({ name: 'Astro', ownerId: 'nobody' })
    const message = 'ownerId must refer to an existing record'
    await refused(t, robot, robot.save(), ['ConstraintViolation', 'ownerId', message])
    t.equal(robot.id, undefined)
    const owner = await addOwner()
    t.equal(await robot.assign({ ownerId: owner.id }).save(), true)
    await refused(t, robot, robot.assign({ ownerId: 'nobody' }).save(), [
      'ConstraintViolation',
      'ownerId',
      message,
    ])
    t.equal((await robot.refresh()).ownerId, owner.id)
  })

  t.test('a row that others refer to is not deleted', async (t) => {
    const owner = await addOwner()
    await new Robot().assign({ name: 'Astro', ownerId: owner.id }).saveOrFail()
    await refused(t, owner, owner.delete(), [
      'ConstraintViolation',
      '',
      'Other records still refer to this record',
    ])
    t.equal(await Owner.count(), 1)
  })

  t.test('a virtual foreign key gives the same message, and admits null', async (t) => {
    class Made extends Model(tables.robots, { belongsTo: { makerId: () => Owner } }) {}
    const robot = new Made().assign({ name: 'Astro', makerId: 'nobody' })
    const message = 'makerId must refer to an existing record'
    await refused(t, robot, robot.save(), ['ConstraintViolation', 'makerId', message])
    t.equal(await robot.assign({ makerId: null }).save(), true)
    await refused(t, robot, robot.assign({ makerId: 'nobody' }).save(), [
      'ConstraintViolation',
      'makerId',
      message,
    ])
    t.equal(await robot.assign({ makerId: (await addOwner()).id }).save(), true)
  })

  t.test('a virtual foreign key is checked again if an event changes it', async (t) => {
    class Made extends Model(tables.robots, { belongsTo: { makerId: () => Owner } }) {
      override beforeSave() {
        this.makerId = 'nobody'
      }
    }
    t.equal(await new Made().assign({ name: 'Astro' }).save(), false)
  })

  t.test('a virtual foreign key must lead to a model with a simple key', async (t) => {
    class Made extends Model(tables.robots, { belongsTo: { makerId: () => Part } }) {}
    await t.rejects(
      new Made().assign({ name: 'Astro', makerId: 'x' }).save(),
      /needs belongsTo.makerId to return a model/,
    )
  })

  t.test('a unique constraint gives a message without any validator', async (t) => {
    const [, eve] = await addRobots('Astro', 'Eve')
    await refused(t, eve!, eve!.assign({ name: 'Astro' }).save(), [
      'Uniqueness',
      'name',
      'name must be unique',
    ])
    t.strictSame(await robotNames(), ['Astro', 'Eve'])
    await new Part().assign({ kit: 1, slot: 1, shop: 'north', sku: 'arm' }).saveOrFail()
    const twin = new Part().assign({ kit: 1, slot: 2, shop: 'north', sku: 'arm' })
    await refused(t, twin, twin.save(), ['Uniqueness', 'shop', 'The combination of shop, sku must be unique'])
  })

  t.test("a value that reads like the database's error does not change the message", async (t) => {
    for (const name of [`x' for key 'PRIMARY'`, '(year)=(1)', 'NOT NULL constraint failed: robots.year']) {
      await addRobots(name)
      const twin = new Robot().assign({ name })
      await refused(t, twin, twin.save(), ['Uniqueness', 'name', 'name must be unique'])
    }
  })

  t.test('a check constraint is an InvalidValue', async (t) => {
    const robot = new Robot().assign({ name: 'Talos', year: 1 })
    await refused(t, robot, robot.save(), ['InvalidValue', 'year', 'year is not valid'])
  })

  t.test('a missing table is an error, not a message', async (t) => {
    await run('alter table parts rename to away')
    await t.rejects(new Part().assign({ kit: 1, slot: 1 }).save(), /Failed query|no such table/)
    await run('alter table away rename to parts')
  })
}
