import { randomUUID } from 'node:crypto'
import { sql } from 'drizzle-orm'
import { drizzle } from 'drizzle-orm/node-postgres'
import { check, integer, pgTable, primaryKey, serial, text, unique, varchar } from 'drizzle-orm/pg-core'
import pg from 'pg'
import { samples } from './postgres-samples.js'
import { relay } from './relay.js'
import { createSamples, requiredUrl, type Tables, type TestDatabase } from './test-database.js'

const owners = pgTable('owners', {
  id: varchar({ length: 36 }).primaryKey().$defaultFn(randomUUID),
  email: varchar({ length: 100 }).notNull().unique(),
  passwordHash: text('password_hash'),
  revision: integer().$onUpdate(() => 7),
})

const robots = pgTable(
  'robots',
  {
    id: serial().primaryKey(),
    name: varchar({ length: 40 }).notNull().unique(),
    type: varchar({ length: 20 }).notNull().default('Mechanical'),
    year: integer(),
    badge: varchar({ length: 2 }),
    ownerId: varchar('owner_id', { length: 36 }).references(() => owners.id),
    makerId: varchar('maker_id', { length: 36 }),
  },
  ({ year }) => [check('modern', sql`${year} >= 1900`)],
)

const parts = pgTable(
  'parts',
  {
    kit: integer().notNull(),
    slot: integer().notNull(),
    shop: varchar({ length: 20 }),
    sku: varchar({ length: 20 }),
    twice: integer().generatedAlwaysAs(sql`slot * 2`),
  },
  ({ kit, slot, shop, sku }) => [primaryKey({ columns: [kit, slot] }), unique('offer').on(shop, sku)],
)

const SCHEMA = [
  `create table owners (id varchar(36) primary key, email varchar(100) not null unique, password_hash text, revision int)`,
  `create table robots (id serial primary key, name varchar(40) not null unique,
    type varchar(20) not null default 'Mechanical', year int, badge varchar(2),
    owner_id varchar(36) references owners (id), maker_id varchar(36), constraint modern check (year >= 1900))`,
  `create table parts (kit int not null, slot int not null, shop varchar(20), sku varchar(20),
    twice int generated always as (slot * 2) stored, primary key (kit, slot), constraint offer unique (shop, sku))`,
  `create type mood as enum ('calm', 'cross')`,
  createSamples(samples, 'int primary key generated always as identity'),
]

/** Works in a schema of its own, and drops it afterwards. */
export async function openPostgres(connection: 'pool' | 'client'): Promise<TestDatabase> {
  const url = requiredUrl('POSTGRES_URL')
  const schema = `models_${randomUUID().slice(0, 8)}`
  const open = (connectionString: string) =>
    new pg.Pool({ connectionString, options: `-c search_path=${schema}` })
  const pool = open(url.href)
  for (const statement of [`create schema ${schema}`, ...SCHEMA]) await pool.query(statement)
  const client = connection === 'client' ? await pool.connect() : undefined
  return {
    db: drizzle(client ?? pool),
    tables: { owners, robots, parts } as unknown as Tables,
    samples,
    parallel: !client,
    run: (statement) => pool.query(statement),
    async fragile() {
      const link = await relay(url, 5432)
      const second = open(link.url).on('error', () => {})
      return { db: drizzle(second), witness: drizzle(pool), lose: link.cut, close: () => second.end() }
    },
    async close() {
      client?.release()
      await pool.query(`drop schema ${schema} cascade`)
      await pool.end()
    },
  }
}
