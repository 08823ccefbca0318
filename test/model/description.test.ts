import { getTableColumns, type Table } from 'drizzle-orm'
import * as pg from 'drizzle-orm/pg-core'
import { Model } from 'fastify-phalcon-openapi/model'
import t from 'tap'
import { describeModel, type ModelDescription } from '../../lib/schema/shape/model-description.js'
import type { Shape } from '../../lib/schema/shape/shape.js'
import { samples as mysqlSamples } from './databases/mysql-samples.js'
import { samples as postgresSamples } from './databases/postgres-samples.js'
import { samples as sqliteSamples } from './databases/sqlite-samples.js'

const describe = (Class: object): ModelDescription => Reflect.get(Class, describeModel).call(Class)

function sketch(shape: Shape): string {
  if (shape.kind === 'union') return shape.members.map(sketch).join('|')
  if (shape.kind === 'array') return `${sketch(shape.items)}[]`
  if (shape.kind === 'enum') return shape.values.join('|')
  const { pattern: _, ...keywords } = Object.assign({}, ...(shape.rules ?? []).map((rule) => rule.keywords))
  return [shape.kind, ...Object.entries(keywords).map((pair) => pair.join('='))].join(' ')
}

t.test('a model describes its rows and its insert, with no database', async (t) => {
  const users = pg.pgTable('users', {
    id: pg.uuid().primaryKey().defaultRandom(),
    name: pg.varchar({ length: 40 }).notNull(),
    role: pg
      .text({ enum: ['member', 'admin'] })
      .notNull()
      .default('member'),
    credit: pg.bigint({ mode: 'bigint' }).notNull().default(5n),
    bio: pg.text(),
    joined: pg.timestamp().notNull().defaultNow(),
    shout: pg.text().generatedAlwaysAs('upper(name)'),
    passwordHash: pg.text().notNull(),
  })
  class User extends Model(users, { hidden: ['passwordHash'] }) {}
  const { output, input, hidden } = describe(User)

  t.strictSame(
    output.map(({ name, shape, notes }) => [name, sketch(shape), notes]),
    [
      ['id', 'string format=uuid', { readOnly: true }],
      ['name', 'string maxLength=40', undefined],
      ['role', 'member|admin', { default: 'member' }],
      ['credit', 'bigint', { default: '5' }],
      ['bio', 'string|null', undefined],
      ['joined', 'date', undefined],
      ['shout', 'string|null', { readOnly: true }],
    ],
  )
  t.ok(output.every(({ absent }) => absent === 'required'))
  t.strictSame(Object.fromEntries(input.map(({ name, absent }) => [name, absent])), {
    name: 'required',
    role: 'omit',
    credit: 'omit',
    bio: 'omit',
    joined: 'omit',
  })
  t.strictSame(hidden, ['passwordHash'])
})

const EXPECTED: [string, Table, Record<string, string>][] = [
  [
    'SQLite',
    sqliteSamples.table,
    {
      whole: 'integer',
      real: 'number',
      flag: 'boolean',
      seconds: 'date',
      mood: 'calm|cross',
      json: 'unknown',
      bytes: 'bytes',
      big: 'bigint',
      decimal: 'string',
      link: 'unknown',
    },
  ],
  [
    'PostgreSQL',
    postgresSamples.table,
    {
      small: 'integer minimum=-32768 maximum=32767',
      safe: 'integer',
      decimal: 'string',
      decimalNumber: 'number exclusiveMinimum=-1000 exclusiveMaximum=1000',
      day: 'string format=date',
      momentText: 'string',
      jsonb: 'unknown',
      moods: 'calm|cross[]',
      bigs: 'bigint[]',
    },
  ],
  [
    'MySQL',
    mysqlSamples.table,
    {
      whole: 'integer minimum=0 maximum=4294967295',
      flag: 'boolean',
      code: 'string maxLength=2',
      mood: 'calm|cross',
      dayDate: 'date',
      year: 'integer minimum=1901 maximum=2155',
      json: 'unknown',
    },
  ],
]

for (const [dialect, table, expected] of EXPECTED) {
  t.test(`the column types of ${dialect} have their shapes`, async (t) => {
    const { output, input } = describe(Model(table))
    t.hasStrict(
      Object.fromEntries(output.map(({ name, shape }) => [name, sketch(shape).replace('|null', '')])),
      expected,
    )
    t.strictSame(
      input.map(({ name }) => name),
      Object.keys(getTableColumns(table)).filter((name) => name !== 'id'),
    )
  })
}
