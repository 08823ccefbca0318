import { eq } from 'drizzle-orm'
import type { Test } from 'tap'
import type { Context } from './context.js'

export function queryMistakes(t: Test, { Robot, Part, tables: { robots }, addRobots }: Context): void {
  t.beforeEach(() => addRobots('Astro'))

  t.test('a column that the table lacks is refused by every finder', async (t) => {
    const error = { code: 'PHALCON_MODEL_UNKNOWN_COLUMN', message: /Its columns are: id, name, / }
    for (const name of ['nmae', 'owner_id', 'constructor', '__proto__', 'name; drop table robots']) {
      const where = { [name]: 'x' }
      await t.rejects(Robot.find({ where }), error)
      await t.rejects(Robot.findFirst({ where }), error)
      await t.rejects(Robot.count({ where }), error)
      await t.rejects(Robot.paginate({ where }), error)
      await t.rejects(Robot.find({ order: name as never }), error)
      await t.rejects(Robot.paginate({ order: { [name]: 'asc' }, page: 9 }), error)
    }
  })

  t.test('undefined in where never widens a query', async (t) => {
    const error = /The value to find in "name" is undefined/
    const where = { name: undefined }
    await t.rejects(Robot.find({ where }), error)
    await t.rejects(Robot.findFirst({ where: { type: 'Mechanical', ...where } }), error)
    await t.rejects(Robot.count({ where }), error)
    await t.rejects(Robot.paginate({ where }), error)
    await t.rejects(Robot.findFirst(undefined as never), /The value to find in "id" is undefined/)
    await t.rejects(Part.findFirst([1, undefined as never]), /The value to find in "slot" is undefined/)
  })

  const mistakes: [title: string, find: () => Promise<unknown>, message: RegExp][] = [
    [
      'conditions outside where',
      () => Robot.find({ name: 'x' } as never),
      /not "name"; conditions go in "where"/,
    ],
    ['SQL outside where', () => Robot.findFirst(eq(robots.id, 0) as never), /"where"/],
    ['where as text', () => Robot.find({ where: 'id = 1' as never }), /"where" must be an object/],
    ['where as null', () => Robot.find({ where: null as never }), /"where" must be an object/],
    [
      'where as a promise',
      () => Robot.find({ where: Promise.resolve({}) as never }),
      /"where" must be an object/,
    ],
    ['a number for text', () => Robot.find({ where: { name: 0 as never } }), /name must be of type string/],
    [
      'an object for text',
      () => Robot.find({ where: { name: { name: 1 } as never } }),
      /name must be of type string/,
    ],
    ['text for a number', () => Robot.findFirst('1abc'), /id must be of type integer/],
    ['half a key', () => Part.findFirst(1), /The key of "parts" is \[kit, slot\]/],
    ['a bad direction', () => Robot.find({ order: { name: 'up' as never } }), /must be 'asc' or 'desc'/],
    [
      'a negative limit',
      () => Robot.find({ limit: -1 }),
      /"limit" must be a whole number of at least 0, not -1/,
    ],
    ['a negative offset', () => Robot.find({ offset: -1 }), /"offset" must be a whole number/],
    ['a limit of NaN', () => Robot.find({ limit: NaN }), /not NaN/],
    ['a limit as text', () => Robot.find({ limit: '5' as never }), /not '5'/],
    ['page 0', () => Robot.paginate({ page: 0 }), /"page" must be a whole number of at least 1/],
    ['an empty page', () => Robot.paginate({ limit: 0 }), /"limit" must be a whole number of at least 1/],
  ]
  for (const [title, find, message] of mistakes) {
    t.test(`${title} is refused`, (t) =>
      t.rejects(find(), { code: 'PHALCON_MODEL_INVALID_ARGUMENT', message }),
    )
  }
}
