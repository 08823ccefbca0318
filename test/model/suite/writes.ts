import { RecordNotSavedError } from 'fastify-phalcon-openapi/model'
import type { Test } from 'tap'
import { refused, type Context } from './context.js'

const EXISTS = 'The record cannot be created, because it already exists'
const GONE = 'The record cannot be updated, because it does not exist'

export function writes(t: Test, { Robot, Owner, Part, addRobots, robotNames }: Context): void {
  t.test('save creates a row, takes in what the database added, and then updates it', async (t) => {
    const robot = new Robot()
    robot.name = 'Astro'
    t.equal(await robot.save(), true)
    t.ok(Number.isInteger(robot.id))
    t.strictSame(robot.toJSON(), {
      id: robot.id,
      name: 'Astro',
      type: 'Mechanical',
      year: null,
      badge: null,
      ownerId: null,
      makerId: null,
    })
    robot.name = 'Atom'
    t.equal(await robot.save(), true)
    t.equal(await robot.save(), true, 'with nothing changed too')
    t.strictSame(await robotNames(), ['Atom'])
  })

  t.test("Drizzle's $defaultFn and $onUpdate, and generated columns, reach the record", async (t) => {
    const owner = await new Owner().assign({ email: 'a@example.com', revision: 1 }).saveOrFail()
    t.match(owner, { id: /^[\da-f-]{36}$/, revision: 1 })
    t.equal((await owner.assign({ email: 'b@example.com' }).saveOrFail()).revision, 7)
    const part = await new Part().assign({ kit: 0, slot: 2 }).saveOrFail()
    t.equal(part.twice, 4)
    t.equal((await part.assign({ slot: 3 }).saveOrFail()).twice, 6)
    t.match(await Part.find(), { length: 1, 0: { kit: 0, slot: 3 } })
    part.twice = 1
    await refused(t, part, part.save(), ['InvalidValue', 'twice', 'twice is set by the database'])
  })

  t.test('update writes changed columns only', async (t) => {
    const [first] = await addRobots('Astro')
    const second = (await Robot.findFirst(first!.id))!
    t.equal(await first!.assign({ year: 1952 }).update(), true)
    t.equal(await second.assign({ name: 'Atom' }).update(), true)
    t.match(await first!.refresh(), { name: 'Atom', year: 1952 })
  })

  t.test('update and delete find the row of a record that has only its key', async (t) => {
    await new Part().assign({ kit: 1, slot: 1, shop: 'north', sku: 'arm' }).saveOrFail()
    t.equal(await new Part().assign({ kit: 1, slot: 1, sku: 'leg' }).update(), true)
    t.match(await Part.findFirst([1, 1]), { shop: 'north', sku: 'leg' })
    t.equal(await new Part().assign({ kit: 1, slot: 1 }).delete(), true)
    t.equal(await Part.count(), 0)
  })

  t.test('creating what exists is an InvalidCreateAttempt, and overwrites nothing', async (t) => {
    const part = await new Part().assign({ kit: 1, slot: 1, sku: 'arm' }).saveOrFail()
    await refused(t, part, part.create(), ['InvalidCreateAttempt', '', EXISTS])
    const twin = new Part().assign({ kit: 1, slot: 1, sku: 'leg' })
    await refused(t, twin, twin.save(), ['InvalidCreateAttempt', '', EXISTS])
    t.equal((await part.refresh()).sku, 'arm')
  })

  t.test('updating what does not exist is an InvalidUpdateAttempt', async (t) => {
    const [robot] = await addRobots('Astro', 'Eve')
    const keyless = new Robot().assign({ name: 'Atom' })
    await refused(t, keyless, keyless.update(), ['InvalidUpdateAttempt', '', GONE])
    t.equal(await keyless.delete(), false)
    t.equal(await robot!.delete(), true)
    await refused(t, robot!, robot!.save(), ['InvalidUpdateAttempt', '', GONE])
    await refused(t, robot!, robot!.assign({ year: 2000 }).save(), ['InvalidUpdateAttempt', '', GONE])
    await refused(t, robot!, robot!.delete(), [
      'InvalidUpdateAttempt',
      '',
      GONE.replace('updated', 'deleted'),
    ])
    t.strictSame(await robotNames(), ['Eve'])
    t.equal(await robot!.create(), true, 'a deleted record can be created again')
  })

  t.test('refresh drops unsaved changes, and throws once the row is gone', async (t) => {
    const [robot] = await addRobots('Astro')
    t.equal((await robot!.assign({ name: 'Atom' }).refresh()).name, 'Astro')
    await robot!.delete()
    await t.rejects(robot!.refresh(), { code: 'PHALCON_MODEL_MISSING_ROW' })
    await t.rejects(new Robot().refresh(), { code: 'PHALCON_MODEL_MISSING_ROW' })
  })

  t.test('saveOrFail throws what a route answers with 422', async (t) => {
    const error = await new Robot()
      .assign({ year: 1.5 })
      .saveOrFail()
      .catch((thrown) => thrown)
    t.ok(error instanceof RecordNotSavedError)
    t.match(error, { statusCode: 422, messages: [{ field: 'name' }, { field: 'year' }] })
    t.strictSame(error[Symbol.for('fastify-phalcon-openapi.errors')], [
      'name is required',
      'year must be of type integer',
    ])
  })

  t.test('two writes of one record at once do not insert twice', async (t) => {
    const owner = new Owner().assign({ email: 'kim@example.com' })
    const first = owner.save()
    await t.rejects(owner.save(), { code: 'PHALCON_MODEL_RECORD_BUSY' })
    t.equal(await first, true)
    t.equal(await Owner.count(), 1)
  })
}
