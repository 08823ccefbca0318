import { inspect } from 'node:util'
import { Model } from 'fastify-phalcon-openapi/model'
import type { Test } from 'tap'
import { refused, type Context } from './context.js'

export function properties(t: Test, { Robot, Owner, Part, tables }: Context): void {
  t.test('assign skips undefined, unknown and generated columns', async (t) => {
    const robot = new Robot().assign({ name: 'Astro', year: 1952 })
    t.equal(robot.assign({ id: 9, name: undefined, year: null, colour: 'red' }), robot)
    t.strictSame({ ...robot }, { name: 'Astro', year: null })
    t.strictSame({ ...new Part().assign({ kit: 1, twice: 5 }) }, { kit: 1 })
    t.strictSame({ ...new Owner().assign({ id: 'mine' }) }, {})
  })

  t.test('assign replaces no method or prototype', async (t) => {
    const robot = new Robot().assign(
      JSON.parse('{"__proto__":{"year":1},"constructor":1,"save":1,"name":"Astro"}'),
    )
    t.strictSame(Object.keys(robot), ['name'])
    t.equal(Object.getPrototypeOf(robot), Robot.prototype)
  })

  t.test('assign keeps to the allowed columns, and refuses a misspelt one', async (t) => {
    t.strictSame({ ...new Robot().assign({ name: 'Astro', year: 1952 }, ['year']) }, { year: 1952 })
    t.strictSame({ ...new Robot().assign({ name: 'Astro' }, []) }, {})
    t.throws(() => new Robot().assign({}, ['nmae' as never]), /no column "nmae", named in assign\(\)/)
    t.throws(() => new Robot().assign(null as never), /assign\(\) takes an object/)
  })

  t.test('a DTO with one of three fields set leaves the other two columns', async (t) => {
    class Changes {
      name?: string
      type?: string
      year?: number
    }
    const changes = Object.assign(new Changes(), { year: 2003 })
    t.strictSame(Object.keys(changes), ['name', 'type', 'year'])
    const { id } = await new Robot().assign({ name: 'Astro', type: 'Virtual', year: 1952 }).saveOrFail()
    t.equal(await (await Robot.findFirst(id))!.assign(changes).save(), true)
    t.match(await Robot.findFirst(id), { name: 'Astro', type: 'Virtual', year: 2003 })
  })

  t.test("a subclass's fields are defaults for new records, and never hide stored values", async (t) => {
    class Modern extends Model(tables.robots) {
      override year: number | null = 2020
      visits = 0
    }
    const { id } = await new Robot().assign({ name: 'Astro', year: 1952 }).saveOrFail()
    t.equal((await Modern.findFirst(id))?.year, 1952)
    const fresh = await new Modern().assign({ name: 'Eve' }).saveOrFail()
    t.equal((await Robot.findFirst(fresh.id))?.year, 2020)
    t.notOk('visits' in fresh.toJSON())
  })

  t.test('hidden columns are stored and readable, but in no copy of the record', async (t) => {
    const created = await new Owner()
      .assign({ email: 'kim@example.com', passwordHash: 's3cret' })
      .saveOrFail()
    const loaded = (await Owner.findFirst({ where: { passwordHash: 's3cret' } }))!
    for (const owner of [created, loaded]) {
      t.equal(owner.passwordHash, 's3cret')
      t.strictSame(owner.toJSON(), { id: created.id, email: 'kim@example.com', revision: 7 })
      t.notMatch(JSON.stringify([owner, { ...owner }, inspect(owner)]), /s3cret|passwordHash/)
    }
    loaded.passwordHash = 'other'
    await loaded.saveOrFail()
    t.equal((await created.refresh()).passwordHash, 'other')
  })

  t.test('a hidden column stays hidden when the subclass declares it again', async (t) => {
    class Account extends Model(tables.owners, { hidden: ['passwordHash'] }) {
      override passwordHash: string | null = 's3cret'
    }
    await new Account().assign({ email: 'kim@example.com' }).saveOrFail()
    t.notMatch(JSON.stringify(await Account.find()), /s3cret/)
  })

  t.test('a length counts code points', async (t) => {
    const robot = await new Robot().assign({ name: 'Astro', badge: '😀😀' }).saveOrFail()
    t.equal((await robot.refresh()).badge, '😀😀')
    robot.badge = '😀😀😀'
    await refused(t, robot, robot.save(), ['InvalidValue', 'badge', 'badge must be at most 2 characters'])
  })
}
