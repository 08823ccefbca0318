import { Uniqueness } from 'fastify-phalcon-openapi/model'
import { Validation } from 'fastify-phalcon-openapi/validation'
import type { Test } from 'tap'
import { refused, type Context } from './context.js'

type Options = ConstructorParameters<typeof Uniqueness>[0]

export function uniqueness(t: Test, { Robot }: Context): void {
  // The database has no constraint on these columns, so only the validator can refuse.
  t.beforeEach(() =>
    new Robot().assign({ name: 'Astro', type: 'Virtual', badge: 'a', year: 1952 }).saveOrFail(),
  )

  async function texts(fields: string | string[], data: object, options?: Options): Promise<string[]> {
    const rules = new Validation().add(fields, new Uniqueness({ model: Robot, ...options }))
    return [...(await rules.validate(data))].map(String)
  }

  t.test('in a model, any row but its own is a duplicate', async (t) => {
    class Badged extends Robot {
      override validation() {
        return this.validate(new Validation().add('badge', new Uniqueness()))
      }
    }
    const eve = new Badged().assign({ name: 'Eve', badge: 'a' })
    await refused(t, eve, eve.save(), ['Uniqueness', 'badge', 'badge must be unique'])
    t.equal(await eve.assign({ badge: 'e' }).save(), true)
    t.equal(await eve.assign({ year: 2008 }).save(), true)
    await refused(t, eve, eve.assign({ badge: 'a' }).save(), ['Uniqueness', 'badge', 'badge must be unique'])
    for (const name of ['x', 'y'])
      t.equal(await new Badged().assign({ name, badge: null }).save(), true, 'null repeats')
  })

  t.test('model is a class, or a record whose own row does not count', async (t) => {
    t.strictSame(await texts('badge', { badge: 'a' }), ['badge must be unique'])
    t.strictSame(await texts('badge', { badge: 'b' }), [])
    t.strictSame(await texts('badge', { badge: 'a' }, { model: new Robot() }), ['badge must be unique'])
    t.strictSame(await texts('badge', { badge: 'a' }, { model: (await Robot.findFirst())! }), [])
    await t.rejects(texts('badge', { badge: 'a' }, { model: undefined }), /Uniqueness needs the option model/)
  })

  t.test('attribute names the column', async (t) => {
    t.strictSame(await texts('nick', { nick: 'Astro' }, { attribute: 'name', message: ':field is taken' }), [
      'nick is taken',
    ])
    const data = { nick: 'Astro', born: 1952 }
    t.equal((await texts(['nick', 'born'], data, { attribute: { nick: 'name', born: 'year' } })).length, 1)
    await t.rejects(texts('nick', data), /no column "nick", named in Uniqueness/)
  })

  t.test('combined fields are a duplicate only together', async (t) => {
    t.strictSame(await texts(['type', 'year'], { type: 'Virtual', year: 1952 }), [
      'The combination of type, year must be unique',
    ])
    t.strictSame(await texts(['type', 'year'], { type: 'Virtual', year: 1953 }), [])
    t.strictSame(await texts(['type', 'makerId'], { type: 'Virtual', makerId: null }), [])
  })

  t.test('convert changes what is looked up, not the data', async (t) => {
    const data = { name: '--Astro' }
    const convert = async ({ name }: Record<string, string>) => ({ name: name!.replaceAll('-', '') })
    t.strictSame(await texts('name', data, { convert }), ['name must be unique'])
    t.equal(data.name, '--Astro')
    t.strictSame(await texts('name', {}, { convert }), [])
  })

  t.test('except takes a value, a list, or either by field', async (t) => {
    const data = { type: 'Virtual', badge: 'a' }
    const cases: [string[], NonNullable<Options>['except'], passes: boolean][] = [
      [['badge'], 'a', true],
      [['badge'], 'b', false],
      [['badge'], ['b', 'a'], true],
      [['type', 'badge'], 'a', true],
      [['type', 'badge'], ['x', 'Virtual'], true],
      [['type', 'badge'], { badge: ['a'] }, true],
      [['type', 'badge'], { type: 'a', badge: 'Virtual' }, false],
    ]
    for (const [fields, except, passes] of cases) {
      t.equal((await texts(fields, data, { except })).length === 0, passes, JSON.stringify(except))
    }
  })

  t.test('a number may come as text, and a value of any other type never throws', async (t) => {
    t.strictSame(await texts('year', { year: '1952' }), ['year must be unique'])
    for (const value of [
      { name: 1 },
      ['Astro'],
      true,
      NaN,
      0,
      10n ** 40n,
      'a\0',
      Symbol('s'),
      new Date(NaN),
    ]) {
      t.strictSame([await texts('name', { name: value }), await texts('year', { year: value })], [[], []])
    }
  })
}
