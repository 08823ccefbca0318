import { inspect } from 'node:util'
import { Model, transaction } from 'fastify-phalcon-openapi/model'
import type { Test } from 'tap'
import type { Context } from './context.js'

interface Tracked {
  getChangedFields(): string[]
  getUpdatedFields(): string[]
}

const fieldsOf = (record: Tracked) => ({
  changed: record.getChangedFields(),
  updated: record.getUpdatedFields(),
})

async function rolledBack(work: () => Promise<unknown>): Promise<void> {
  const rollback = new Error('Roll back')
  await transaction(() => work().then(() => Promise.reject(rollback))).catch((error) => {
    if (error !== rollback) throw error
  })
}

export function changes(t: Test, { Robot, Owner, tables, samples, addRobots }: Context): void {
  async function foundRobot() {
    const [astro] = await addRobots('Astro', 'Taken')
    return (await Robot.findFirst(astro!.id))!
  }

  t.test('on a new record, each column that is set has changed', async (t) => {
    const robot = new Robot()
    t.equal(robot.hasChanged(), false)
    robot.assign({ year: null, name: 'Astro' })
    t.strictSame(
      [robot.hasChanged(), robot.hasChanged('year'), robot.hasChanged('badge')],
      [true, true, false],
    )
    t.strictSame(fieldsOf(robot), { changed: ['name', 'year'], updated: [] })
    await robot.saveOrFail()
    t.strictSame(fieldsOf(robot), { changed: [], updated: ['name', 'type', 'year'] }, 'type has a default')
  })

  t.test('a found record is compared with its row', async (t) => {
    const robot = await foundRobot()
    t.strictSame(fieldsOf(robot), { changed: [], updated: [] })
    t.equal(robot.assign({ name: 'Astro' }).hasChanged(), false, 'an equal value')
    t.equal(robot.assign({ name: 'Atom' }).hasChanged('name'), true)
    t.equal(robot.assign({ name: 'Astro' }).hasChanged('name'), false, 'changed back')
    await robot.assign({ year: 2000 }).saveOrFail()
    robot.getUpdatedFields().pop()
    t.strictSame(fieldsOf(robot.assign({ year: null })), { changed: ['year'], updated: ['year'] })
    await robot.assign({ year: 2000 }).saveOrFail()
    t.strictSame(fieldsOf(robot), { changed: [], updated: [] }, 'a save with nothing to write')
  })

  t.test('a record that was not loaded writes only what differs', async (t) => {
    const robot = Object.assign(new Robot(), { id: (await foundRobot()).id, name: 'Astro', year: 2000 })
    t.equal(await robot.update(), true)
    t.strictSame(fieldsOf(robot), { changed: [], updated: ['year'] })
  })

  t.test('an unknown column throws', async (t) => {
    for (const name of ['nmae', 'owner_id', 'toString', '', null, ['name', 'year']])
      t.throws(() => new Robot().hasChanged(name as never), /hasChanged\(\)/, inspect(name))
  })

  t.test('events before a write see its changes, and events after it what it wrote', async (t) => {
    const seen: object[] = []
    class Watched extends Model(tables.robots) {
      override beforeSave() {
        seen.push(fieldsOf(this))
      }
      override beforeUpdate() {
        this.badge = 'B'
      }
      override afterSave() {
        seen.push(fieldsOf(this))
      }
    }
    const robot = await new Watched().assign({ name: 'Astro' }).saveOrFail()
    await robot.assign({ year: 2000 }).saveOrFail()
    await robot.assign({ name: 'Atom' }).increment('year')
    t.strictSame(seen, [
      { changed: ['name', 'type'], updated: [] },
      { changed: [], updated: ['name', 'type'] },
      { changed: ['year'], updated: ['name', 'type'] },
      { changed: [], updated: ['year', 'badge'] },
      { changed: ['name'], updated: ['year'] },
    ])
  })

  t.test('a failed save writes nothing, and its changes remain', async (t) => {
    const robot = await foundRobot()
    const failures = {
      'a check of the column': () => robot.assign({ name: 'x'.repeat(41) }),
      'a constraint': () => robot.assign({ name: 'Taken' }),
      'an event that throws': () =>
        Object.assign(robot, { name: 'Atom', beforeSave: () => Promise.reject(new Error('No')) }),
    }
    for (const [cause, spoil] of Object.entries(failures)) {
      await robot.assign({ name: 'Astro', year: (robot.year ?? 2000) + 1 }).saveOrFail()
      await t.rejects(spoil().saveOrFail())
      t.strictSame(fieldsOf(robot), { changed: ['name'], updated: [] }, cause)
    }
  })

  t.test('after a rollback, the changes are unsaved again', async (t) => {
    const robot = await foundRobot()
    const created = new Robot().assign({ name: 'New', type: 'Virtual' })
    await rolledBack(async () => {
      await robot.assign({ name: 'Atom' }).saveOrFail()
      await robot.assign({ year: 2000 }).saveOrFail()
      await created.saveOrFail()
      t.strictSame(fieldsOf(robot), { changed: [], updated: ['year'] })
    })
    t.strictSame(fieldsOf(robot), { changed: ['name', 'year'], updated: [] })
    t.strictSame(fieldsOf(created), { changed: ['name', 'type'], updated: [] })

    await transaction(async () => {
      await robot.saveOrFail()
      await rolledBack(() => robot.assign({ badge: 'B' }).saveOrFail())
    })
    t.strictSame(fieldsOf(robot), { changed: ['badge'], updated: [] }, 'of a savepoint')
    await rolledBack(() => robot.increment('year'))
    t.strictSame(fieldsOf(robot), { changed: ['badge'], updated: [] }, 'of an increment')
  })

  t.test('refresh and delete are no saves', async (t) => {
    const robot = await (await foundRobot()).assign({ year: 2000 }).saveOrFail()
    await robot.assign({ name: 'Atom' }).refresh()
    t.strictSame(fieldsOf(robot), { changed: [], updated: ['year'] })
    await robot.delete()
    t.strictSame(fieldsOf(robot), { changed: [], updated: ['year'] })
  })

  t.test('a hidden column counts, and one that Drizzle fills does not', async (t) => {
    const owner = await new Owner().assign({ email: 'kim@example.com' }).saveOrFail()
    t.strictSame(fieldsOf(owner.assign({ passwordHash: 'x' })), {
      changed: ['passwordHash'],
      updated: ['email'],
    })
    t.strictSame(fieldsOf(await owner.saveOrFail()), { changed: [], updated: ['passwordHash'] })
  })

  t.test('in a column of any type, an equal value is no change, and a change in place is one', async (t) => {
    const Sample = Model(samples.table)
    for (const [column, values] of Object.entries(samples.kept)) {
      const { id } = await new Sample().assign({ [column]: values[0] }).saveOrFail()
      const record: any = await Sample.findFirst(id as number)
      const twin: any = await Sample.findFirst(id as number)
      t.equal(record.assign({ [column]: twin[column] }).hasChanged(), false, column)
      if (changeInPlace(record[column]))
        t.strictSame(record.getChangedFields(), [column], `${column} in place`)
    }
  })

  t.test("the manual's way to hash a password hashes it once", async (t) => {
    class Account extends Model(tables.owners, { hidden: ['passwordHash'] }) {
      #hashed?: string

      override async beforeSave() {
        if (!this.hasChanged('passwordHash') || this.passwordHash === this.#hashed) return
        this.#hashed = `hash(${this.passwordHash})`
        this.passwordHash = this.#hashed
      }
    }
    await new Account().assign({ email: 'taken@example.com' }).saveOrFail()
    const created = new Account().assign({ email: 'taken@example.com', passwordHash: 'one' })
    t.equal(await created.save(), false)
    await created.assign({ email: 'kim@example.com' }).saveOrFail()
    const account = (await Account.findFirst(created.id))!
    await account.assign({ email: 'lee@example.com' }).saveOrFail()
    t.equal(account.passwordHash, 'hash(one)', 'after a refusal, and a save of another column')

    await rolledBack(() => account.assign({ passwordHash: 'two' }).saveOrFail())
    await account.saveOrFail()
    t.equal((await account.refresh()).passwordHash, 'hash(two)', 'after a rollback')
  })
}

/** False for a value that cannot be changed in place. */
function changeInPlace(value: any): boolean {
  if (typeof value !== 'object') return false
  if (value instanceof Date) value.setUTCFullYear(2001)
  else if (value instanceof URL) value.pathname = '/other'
  else if (value instanceof Uint8Array) value[0] = value[0]! + 1
  else if (Array.isArray(value)) value.push(value[0])
  else if (!changeInPlace(Object.values(value)[0])) value.x = -7
  return true
}
