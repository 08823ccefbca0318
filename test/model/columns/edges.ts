import { getTableColumns, type Table } from 'drizzle-orm'
import type { Test } from 'tap'
import { assertDocumented, documentAccepts } from '../../harness/contract.js'
import { assertBlames, send } from '../../harness/send.js'
import { startApp } from '../../harness/start-app.js'
import { JSON_VALUES, type TestDatabase } from '../databases/test-database.js'

export interface Address {
  street: string
  floors?: number[]
}

export type Role = 'admin' | 'guest'
export type UserId = number & { readonly brand: 'UserId' }
export type Slug = string & { readonly brand: 'Slug' }

/** What the database makes of a value, where that differs. */
export class Becomes {
  constructor(
    readonly sent: unknown,
    readonly stored: unknown,
  ) {}
}

/** By column: JSON values that come back, and those that are a 422 which names the column. */
export type Edges = Record<string, [kept: unknown[], refused: unknown[]]>

export const SAFE = Number.MAX_SAFE_INTEGER
export const INT64: Edges[string] = [
  ['-9223372036854775808', '9223372036854775807'],
  ['9223372036854775808', 1.5],
]
export const ANY_JSON: Edges[string] = [[...JSON_VALUES, { deep: [[{ a: null }]] }, 1e21], []]
export const ADDRESS: Edges[string] = [
  [{ street: 'Elm' }, { street: 'Elm', floors: [1] }],
  [{ street: 5 }, []],
]
export const MOMENTS = ['0001-01-01T00:00:00.000Z', '0099-12-31T23:59:59.999Z', '9999-12-31T23:59:59.999Z']
export const DAYS = ['0001-01-01T00:00:00.000Z', '9999-12-31T00:00:00.000Z']

export interface Columns {
  table: Table
  controller: new () => object
  edges: Edges
  /** The statement's first columns, and the types that differ from Drizzle's. */
  create: { key: string; quote: string; types?: Record<string, string> }
}

/** Posts each value to an action that saves it, and gets it from one that loads it. */
export async function roundTrips(t: Test, database: TestDatabase, columns: Columns): Promise<void> {
  const { table, controller, edges, create } = columns
  t.setTimeout(120_000)
  t.teardown(() => database.close())
  const declared = Object.entries(getTableColumns(table)).filter(([name]) => name !== 'id')
  const definitions = declared.map(
    ([name, column]) =>
      `${create.quote}${name}${create.quote} ${create.types?.[name] ?? column.getSQLType()}`,
  )
  await database.run(`create table things (id ${create.key}, ${definitions.join(', ')})`)
  const app = await startApp(t, { controllers: [controller], database: database.db, strict: true })
  t.strictSame(
    Object.keys(edges),
    declared.map(([name]) => name),
    'every column has edges',
  )

  for (const [name, [kept, refused]] of Object.entries(edges)) {
    for (const value of [...kept, null]) {
      const { sent, stored } = value instanceof Becomes ? value : new Becomes(value, value)
      const title = `${name}: ${JSON.stringify(sent).slice(0, 60)}`
      const created = await send(app, 'POST /things', { [name]: sent })
      if (!t.equal(created.statusCode, 201, title, { body: created.body })) continue
      const found = await send(app, `GET /things/${created.json().id}`)
      t.strictSame([created.json()[name], found.json()[name]], [stored, stored], title)
    }
    for (const value of refused)
      assertBlames(
        t,
        await send(app, 'POST /things', { [name]: value }),
        name,
        `${name} refuses ${JSON.stringify(value).slice(0, 60)}`,
      )
  }

  const lastOf = (kept: unknown[]) =>
    [kept.at(-1)].map((value) => (value instanceof Becomes ? value.sent : value))[0]
  const whole = Object.fromEntries(Object.entries(edges).map(([name, [kept]]) => [name, lastOf(kept)]))
  t.ok(documentAccepts(app, 'POST /things', whole), 'the document accepts a whole row')
  const created = await send(app, 'POST /things', whole)
  t.equal(created.statusCode, 201)
  assertDocumented(t, app, 'POST /things', created)
}
