import { randomUUID } from 'node:crypto'
import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { createClient } from '@libsql/client'
import { sql } from 'drizzle-orm'
import { drizzle } from 'drizzle-orm/libsql'
import { check, integer, primaryKey, sqliteTable, text, unique } from 'drizzle-orm/sqlite-core'
import { samples } from './sqlite-samples.js'
import { createSamples, type TestDatabase } from './test-database.js'

const owners = sqliteTable('owners', {
  id: text({ length: 36 }).primaryKey().$defaultFn(randomUUID),
  email: text({ length: 100 }).notNull().unique(),
  passwordHash: text('password_hash'),
  revision: integer().$onUpdate(() => 7),
})

const robots = sqliteTable(
  'robots',
  {
    id: integer().primaryKey(),
    name: text({ length: 40 }).notNull().unique(),
    type: text({ length: 20 }).notNull().default('Mechanical'),
    year: integer(),
    badge: text({ length: 2 }),
    ownerId: text('owner_id', { length: 36 }).references(() => owners.id),
    makerId: text('maker_id', { length: 36 }),
  },
  ({ year }) => [check('modern', sql`${year} >= 1900`)],
)

const parts = sqliteTable(
  'parts',
  {
    kit: integer().notNull(),
    slot: integer().notNull(),
    shop: text({ length: 20 }),
    sku: text({ length: 20 }),
    twice: integer().generatedAlwaysAs(sql`slot * 2`),
  },
  ({ kit, slot, shop, sku }) => [primaryKey({ columns: [kit, slot] }), unique('offer').on(shop, sku)],
)

export const tables = { owners, robots, parts }

export const SCHEMA = [
  `create table owners (id text primary key, email text not null unique, password_hash text, revision integer)`,
  `create table robots (id integer primary key, name text not null unique, type text not null default 'Mechanical',
    year integer, badge text, owner_id text references owners (id), maker_id text, constraint modern check (year >= 1900))`,
  `create table parts (kit integer not null, slot integer not null, shop text, sku text,
    twice integer generated always as (slot * 2), primary key (kit, slot), constraint offer unique (shop, sku))`,
  createSamples(samples, 'integer primary key'),
]

/** Uses a file in a folder of its own, unless `url` says otherwise. */
export async function openSqlite(url?: string): Promise<TestDatabase> {
  const folder = await mkdtemp(join(tmpdir(), 'models-'))
  const newFile = () => pathToFileURL(join(folder, randomUUID())).href
  const client = createClient({ url: url ?? newFile() })
  await client.batch(SCHEMA)
  return {
    driver: 'libSQL',
    dialect: 'SQLite',
    another: () => openSqlite(url),
    db: drizzle(client),
    tables,
    samples,
    parallel: false,
    run: (statement) => client.execute(statement),
    async fragile() {
      // Closing libsql during a transaction leaves the file locked for writing, so it gets another.
      const url = newFile()
      const [lost, kept] = [createClient({ url }), createClient({ url })]
      await lost.batch(SCHEMA)
      return {
        db: drizzle(lost),
        witness: drizzle(kept),
        lose: () => lost.close(),
        close: async () => kept.close(),
      }
    },
    async close() {
      client.close()
      await rm(folder, { recursive: true })
    },
  }
}
