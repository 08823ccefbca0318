import { randomUUID } from 'node:crypto'
import { sql } from 'drizzle-orm'
import { drizzle } from 'drizzle-orm/node-postgres'
import { check, integer, pgTable, primaryKey, serial, text, unique, varchar } from 'drizzle-orm/pg-core'
import pg from 'pg'
import postgres from 'postgres'
import { samples } from '../../model/databases/postgres-samples.js'
import { relay } from '../../model/databases/relay.js'
import {
  createSamples,
  requiredUrl,
  type Tables,
  type TestDatabase,
} from '../../model/databases/test-database.js'
import { onPostgresJs } from './drizzle.js'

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

type Connection = 'pool' | 'client' | 'postgres.js'

export async function connect(kind: Connection, url: string, schema: string, max = 10) {
  if (kind === 'postgres.js') {
    const client = postgres(url, { max, connection: { search_path: schema }, onnotice: () => {} })
    return { db: onPostgresJs(client), end: () => client.end({ timeout: 0 }) }
  }
  const config = { connectionString: url, options: `-c search_path=${schema}`, max }
  const client = kind === 'pool' ? new pg.Pool(config) : new pg.Client(config)
  client.on('error', () => {})
  if (client instanceof pg.Client) await client.connect()
  return { db: drizzle(client), end: () => client.end() }
}

/** Works in a schema of its own, and drops it afterwards. */
export async function openPostgres(kind: Connection): Promise<TestDatabase> {
  const url = requiredUrl('POSTGRES_URL')
  const schema = `models_${randomUUID().slice(0, 8)}`
  const admin = new pg.Pool({ connectionString: url.href, options: `-c search_path=${schema}` })
  for (const statement of [`create schema ${schema}`, ...SCHEMA]) await admin.query(statement)
  const { db, end } = await connect(kind, url.href, schema)
  return {
    driver: kind === 'postgres.js' ? kind : 'pg',
    dialect: 'PostgreSQL',
    db,
    tables: { owners, robots, parts } as unknown as Tables,
    samples,
    parallel: kind !== 'client',
    run: (statement) => admin.query(statement),
    another: () => openPostgres(kind),
    async fragile() {
      const link = await relay(url, 5432)
      const second = await connect(kind, link.url, schema, 1)
      return { db: second.db, witness: drizzle(admin), link, lose: link.cut, close: second.end }
    },
    async close() {
      await end()
      await admin.query(`drop schema ${schema} cascade`)
      await admin.end()
    },
  }
}
