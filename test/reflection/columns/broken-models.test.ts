import t from 'tap'
import { output } from '../../cli/project.js'
import { workbench } from '../../cli/workbench.js'

// Most of these models do not compile, so they are written into a project of their own. No controller imports them.

const newApp = await workbench(t)

const importModel = `import { Model } from 'fastify-phalcon-openapi/model'`
const importGone = `import { type Column, HIDDEN, type Options } from './gone.js'`

/** `TABLE` is a table with an `id` and a secret column `SECRET`. */
const cases: [title: string, code: string, sent: object, says?: RegExp][] = [
  [
    'another name for Model',
    `import { Record } from './orm.js'\nclass M extends Record(TABLE, { hidden: ['SECRET'] }) {}`,
    { id: 1 },
  ],
  [
    'a function of the app',
    `import { Secret } from './orm.js'\nclass M extends Secret(TABLE, ['SECRET']) {}`,
    { id: 1 },
  ],
  [
    'a base in a constant',
    `import { Record } from './orm.js'\nconst Base = Record(TABLE, { hidden: ['SECRET'] })\nclass M extends Base {}`,
    { id: 1 },
  ],
  [
    'a list with a broken type',
    `${importModel}\n${importGone}\nconst list: Column[] = ['SECRET']\nclass M extends Model(TABLE, { hidden: list }) {}`,
    { id: 1 },
    /TS2307/,
  ],
  [
    'options with a broken type',
    `${importModel}\n${importGone}\nconst options: Options = { hidden: ['SECRET'] }\nclass M extends Model(TABLE, options) {}`,
    { id: 1 },
    /TS2307/,
  ],
  [
    'a list that is gone',
    `${importModel}\n${importGone}\nclass M extends Model(TABLE, { hidden: HIDDEN }) {}`,
    {},
    /TS2307/,
  ],
  ['a syntax error', `${importModel}\nclass M extends Model(TABLE, { hidden ['SECRET'] }) {}`, {}, /TS1005/],
  [
    'no import of Model',
    `class M extends Model(TABLE, { hidden: ['SECRET'] }) {}`,
    { id: 1 },
    /Cannot find name 'Model'/,
  ],
  [
    'a table that is gone',
    `${importModel}\nimport { moved } from './gone.js'\nclass M extends Model(moved, { hidden: ['SECRET'] }) {}`,
    { id: 1 },
    /TS2307/,
  ],
]

const each = (line: (index: number) => string): string => cases.map((_, index) => line(index)).join('\n')

const app = newApp({
  'src/orm.ts': `
    import type { Table } from 'drizzle-orm'
    ${importModel}
    export { Model as Record }
    export function Secret<T extends Table, const Key extends keyof T['_']['columns'] & string>(table: T, keys: Key[]) {
      return Model(table, { hidden: keys })
    }`,
  'src/tables.ts': `
    import { integer, sqliteTable, text } from 'drizzle-orm/sqlite-core'
    ${each((index) => `export const table${index} = sqliteTable('t${index}', { id: integer().primaryKey(), pin${index}: text() })`)}`,
  ...Object.fromEntries(
    cases.map(([, code], index) => [
      `src/model-${index}.ts`,
      `import { TABLE } from './tables.js'\n${code}`
        .replaceAll('TABLE', `table${index}`)
        .replaceAll('SECRET', `pin${index}`),
    ]),
  ),
  'src/main.ts': `
    import Fastify from 'fastify'
    import plugin from 'fastify-phalcon-openapi'
    import type * as tables from './tables.js'
    export class RowController {
      listAction() {
        return { ${each((index) => `row${index}: { id: 1, pin${index}: 'secret' } as typeof tables.table${index}.$inferSelect,`)} }
      }
    }
    const app = Fastify({ pluginTimeout: 0, logger: { level: 'warn' } })
    await app.register(plugin, { title: 'Rows', version: '1', strict: true, controllers: [RowController] })
    console.log((await app.inject('/rows')).body)`,
})
const lines = (await output(app.node('--import=tsx', 'src/main.ts')))
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line))
const rows = lines.find((line) => 'row0' in line)

for (const [index, [title, , sent, says]] of cases.entries()) {
  t.test(`a hidden column stays out of a row, with ${title}`, async (t) => {
    t.strictSame(rows[`row${index}`], sent)
    const warnings = lines.filter(({ msg }) => msg?.startsWith(`src/model-${index}.ts`))
    if (says) t.match(warnings[0], { code: 'FST_PHALCON_BROKEN_TYPE', msg: says })
    else t.strictSame(warnings, [])
  })
}
