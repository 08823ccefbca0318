import { inspect } from 'node:util'
import { Model } from 'fastify-phalcon-openapi/model'
import type { Test } from 'tap'
import { refused, type Context } from './context.js'

export function columnTypes(t: Test, { samples }: Context): void {
  class Sample extends Model(samples.table) {}
  const read = async (record: Sample, column: string) =>
    (await Sample.findFirst(record.id as number))![column]

  for (const [column, values] of Object.entries(samples.kept)) {
    t.test(`${column} comes back as it went in`, async (t) => {
      for (const value of values) {
        const created = await new Sample().assign({ [column]: value }).saveOrFail()
        t.strictSame(
          [created[column], await read(created, column)],
          [value, value],
          `created as ${inspect(value)}`,
        )
        if (!/json|point/i.test(column))
          t.equal(await Sample.count({ where: { [column]: value } }), 1, 'and found')
        await created.assign({ [column]: null }).saveOrFail()
        t.equal(await read(created, column), null)
        await created.assign({ [column]: value }).saveOrFail()
        t.strictSame(await read(created, column), value, 'updated')
      }
    })
  }

  t.test('a value that its column cannot hold is an InvalidValue', async (t) => {
    for (const [column, value, message] of samples.refused) {
      const record = new Sample().assign({ [column]: value })
      await refused(t, record, record.save(), ['InvalidValue', column, message])
    }
    t.equal(await Sample.count(), 0)
  })

  t.test('searching for such a value finds nothing, or names the wrong type', async (t) => {
    for (const [column, value] of samples.refused.filter(([name]) => !/json/i.test(name))) {
      const found = await Sample.count({ where: { [column]: value } }).catch((error) => error.message)
      t.match(String(found), /^0$|must be of type/, column)
    }
  })

  t.test('a change inside a JSON value is saved', async (t) => {
    const json = { tags: ['a'] }
    const record = await new Sample().assign({ json }).saveOrFail()
    json.tags.push('b')
    await record.saveOrFail()
    t.strictSame(await read(record, 'json'), { tags: ['a', 'b'] })
  })

  t.test('JSON may have no prototype, or keys that mean something to JavaScript', async (t) => {
    const text = '{"__proto__":{"a":1},"constructor":null,"getSQL":"x"}'
    for (const json of [JSON.parse(text), Object.setPrototypeOf(JSON.parse(text), null)]) {
      const record = await new Sample().assign({ json }).saveOrFail()
      t.equal(JSON.stringify(await read(record, 'json')), text)
    }
  })
}
