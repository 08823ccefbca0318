import { desc, gt, like, or, sql } from 'drizzle-orm'
import type { Test } from 'tap'
import { names, type Context } from './context.js'

export function finders(t: Test, { Robot, Part, Owner, tables: { robots }, addRobots }: Context): void {
  t.beforeEach(async () => {
    for (const [name, type, year] of [
      ['c', 'Virtual', 2001],
      ['a', 'Mechanical', 1999],
      ['d', 'Virtual', null],
      ['b', 'Virtual', 2001],
    ] as const) {
      await new Robot().assign({ name, type, year }).saveOrFail()
    }
  })

  t.test('findFirst takes a key, and gives an instance of the class or null', async (t) => {
    const [added] = await addRobots('e')
    const found = await Robot.findFirst(added!.id)
    t.ok(found instanceof Robot)
    t.strictSame(found?.toJSON(), added!.toJSON())
    t.equal((await Robot.findFirst(BigInt(added!.id)))?.name, 'e')
    t.equal(await Robot.findFirst(added!.id + 1), null)
    t.equal(await Robot.findFirst(null), null)
  })

  t.test('findFirst takes a query, a composite key, or nothing', async (t) => {
    t.equal((await Robot.findFirst())?.name, 'c')
    t.equal((await Robot.findFirst({ where: { type: 'Virtual' }, order: 'name', offset: 1 }))?.name, 'c')
    t.equal(await Robot.findFirst({ where: { name: 'z' } }), null)
    await new Part().assign({ kit: 1, slot: 2, sku: 'arm' }).saveOrFail()
    t.equal((await Part.findFirst([1, 2]))?.sku, 'arm')
    t.equal(await Part.findFirst([2, 1]), null)
  })

  t.test('a key that its column cannot hold finds nothing', async (t) => {
    const { id } = (await Robot.findFirst())!
    for (const key of [2 ** 31, 2 ** 32 + id, 2 ** 53, 1e30, 10n ** 30n, id + 0.4, NaN, Infinity]) {
      t.equal(await Robot.findFirst(key), null, String(key))
    }
    for (const key of ['x'.repeat(5000), 'a\0b']) t.equal(await Owner.findFirst(key), null)
    t.equal(await Robot.count({ where: { year: 2 ** 40 } }), 0)
  })

  t.test('where is column values that all match, or Drizzle SQL', async (t) => {
    t.strictSame(names(await Robot.find()), ['c', 'a', 'd', 'b'])
    t.strictSame(names(await Robot.find({ where: { type: 'Virtual', year: 2001 } })), ['c', 'b'])
    t.strictSame(names(await Robot.find({ where: { year: null } })), ['d'])
    t.strictSame(names(await Robot.find({ where: or(gt(robots.year, 2000), like(robots.name, 'a%')) })), [
      'c',
      'a',
      'b',
    ])
    t.strictSame(names(await Robot.find({ where: sql`${robots.year} < ${2000}` })), ['a'])
  })

  t.test('text in where stays text', async (t) => {
    for (const name of [`' or '1'='1`, '%', '\\', `\\' or 1=1 -- `, '?']) {
      t.equal(await Robot.count({ where: { name } }), 0)
      await addRobots(name)
      t.strictSame(names(await Robot.find({ where: { name } })), [name])
    }
  })

  t.test('order takes text, objects, Drizzle SQL and lists; the key breaks ties', async (t) => {
    t.strictSame(names(await Robot.find({ order: 'name' })), ['a', 'b', 'c', 'd'])
    t.strictSame(names(await Robot.find({ order: 'name DESC' })), ['d', 'c', 'b', 'a'])
    t.strictSame(names(await Robot.find({ order: { type: 'desc', name: 'asc' } })), ['b', 'c', 'd', 'a'])
    t.strictSame(names(await Robot.find({ order: ['type', desc(robots.name)] })), ['a', 'd', 'c', 'b'])
    t.strictSame(names(await Robot.find({ order: 'type desc' })), ['c', 'd', 'b', 'a'])
  })

  t.test('limit and offset work alone and together', async (t) => {
    t.strictSame(names(await Robot.find({ order: 'name', limit: 2, offset: 1 })), ['b', 'c'])
    t.strictSame(names(await Robot.find({ order: 'name', offset: 3 })), ['d'])
    t.strictSame(await Robot.find({ limit: 0 }), [])
  })

  t.test('count gives a number', async (t) => {
    t.equal(await Robot.count(), 4)
    t.equal(await Robot.count({ where: { type: 'Virtual' } }), 3)
  })

  t.test('paginate gives one page and the total', async (t) => {
    const { data, ...rest } = await Robot.paginate({
      where: { type: 'Virtual' },
      order: 'name',
      page: 2,
      limit: 2,
    })
    t.strictSame([names(data), rest], [['d'], { total: 3, page: 2, per_page: 2 }])
    t.ok(data[0] instanceof Robot)
    t.match(await Robot.paginate(), { data: { length: 4 }, total: 4, page: 1, per_page: 20 })
    const page = Number.MAX_SAFE_INTEGER
    t.strictSame(await Robot.paginate({ page, limit: 100 }), { data: [], total: 4, page, per_page: 100 })
  })
}
