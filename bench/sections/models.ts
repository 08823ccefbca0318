import { randomUUID } from 'node:crypto'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { eq } from 'drizzle-orm'
import { drizzle } from 'drizzle-orm/node-postgres'
import { boolean, integer, jsonb, pgTable, serial, text, timestamp, varchar } from 'drizzle-orm/pg-core'
import type * as Models from 'fastify-phalcon-openapi/model'
import pg from 'pg'
import { root } from '../build/run.js'
import { compare, type Row } from '../harness/report.js'
import { inRounds } from '../harness/rounds.js'
import type { Options } from '../options.js'

const STORED_ROWS = 1000
const BATCHES_PER_ROUND = 3

export const method =
  "This process's CPU time for a model's query, over the same query in plain Drizzle, with pg on PostgreSQL.\n" +
  'Queries run one after the other, on a table of eight columns. It needs POSTGRES_URL: source .ci/databases.'

const users = pgTable('users', {
  id: serial().primaryKey(),
  name: varchar({ length: 100 }).notNull(),
  email: text().notNull(),
  passwordHash: text().notNull(),
  age: integer(),
  active: boolean().notNull().default(true),
  settings: jsonb(),
  createdAt: timestamp({ withTimezone: true }).notNull().defaultNow(),
})

const CREATE = `create table users (id serial primary key, name varchar(100) not null, email text not null,
  "passwordHash" text not null, age int, active boolean not null default true, settings jsonb,
  "createdAt" timestamptz not null default now())`

const user = (number: number) => ({
  name: `User ${number}`,
  email: `user${number}@example.com`,
  passwordHash: 'x'.repeat(60),
  age: 20 + (number % 50),
  settings: { theme: 'dark', tags: ['a', 'b'] },
})

type Query = (number: number) => PromiseLike<unknown>

export async function measure({ rounds }: Pick<Options, 'rounds'>): Promise<Row[]> {
  const connectionString = process.env.POSTGRES_URL
  if (!connectionString) {
    console.log('Not measured: POSTGRES_URL is not set.')
    return []
  }
  const schema = `bench_${randomUUID().slice(0, 8)}`
  const pool = new pg.Pool({ connectionString, options: `-c search_path=${schema}` })
  await pool.query(`create schema ${schema}; ${CREATE}`)
  try {
    return await race(pool, rounds * BATCHES_PER_ROUND)
  } finally {
    await pool.query(`drop schema ${schema} cascade`)
    await pool.end()
  }
}

async function race(pool: pg.Pool, batches: number): Promise<Row[]> {
  // The build, as users get it: tsx would name each closure as it is made.
  const { Model, useDatabase }: typeof Models = await import(
    pathToFileURL(path.join(root, 'dist/lib/model/index.js')).href
  )
  class User extends Model(users, { hidden: ['passwordHash'] }) {}
  const db = drizzle(pool)
  useDatabase(db)
  await db.insert(users).values(Array.from({ length: STORED_ROWS }, (_, number) => user(number)))

  const key = (number: number) => 1 + (number % STORED_ROWS)
  const workloads: [measure: string, atMost: number, calls: number, model: Query, plain: Query][] = [
    [
      'By key',
      0.6,
      1000,
      (n) => User.findFirst(key(n)),
      (n) =>
        db
          .select()
          .from(users)
          .where(eq(users.id, key(n))),
    ],
    [
      '100 rows',
      1.1,
      150,
      () => User.find({ limit: 100 }),
      () => db.select().from(users).orderBy(users.id).limit(100),
    ],
    [
      'One insert',
      1,
      700,
      (n) => new User().assign(user(n)).saveOrFail(),
      (n) => db.insert(users).values(user(n)).returning(),
    ],
  ]

  const rows: Row[] = []
  for (const [title, atMost, calls, ...queries] of workloads) {
    for (const query of queries) await cpuPerCall(query, 3 * calls)
    const [model, plain] = await inRounds(batches, queries, (query) => cpuPerCall(query, calls))
    rows.push({ measure: title, app: 'ours', target: { atMost }, ...compare(model!, plain!, 'µs CPU') })
  }
  return rows
}

async function cpuPerCall(query: Query, calls: number): Promise<number> {
  const before = process.cpuUsage()
  for (let number = 0; number < calls; number++) await query(number)
  const { user: inUser, system } = process.cpuUsage(before)
  return (inUser + system) / calls
}
