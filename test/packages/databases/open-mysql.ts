import { randomUUID } from 'node:crypto'
import { sql } from 'drizzle-orm'
import { check, int, mysqlTable, primaryKey, text, unique, varchar } from 'drizzle-orm/mysql-core'
import { createConnection, createPool } from 'mysql2/promise'
import { samples } from '../../model/databases/mysql-samples.js'
import { relay } from '../../model/databases/relay.js'
import {
  createSamples,
  requiredUrl,
  type Tables,
  type TestDatabase,
} from '../../model/databases/test-database.js'
import { onMysql } from './drizzle.js'

const owners = mysqlTable('owners', {
  id: varchar({ length: 36 }).primaryKey().$defaultFn(randomUUID),
  email: varchar({ length: 100 }).notNull().unique(),
  passwordHash: text('password_hash'),
  revision: int().$onUpdate(() => 7),
})

const robots = mysqlTable(
  'robots',
  {
    id: int().primaryKey().autoincrement(),
    name: varchar({ length: 40 }).notNull().unique(),
    type: varchar({ length: 20 }).notNull().default('Mechanical'),
    year: int(),
    badge: varchar({ length: 2 }),
    ownerId: varchar('owner_id', { length: 36 }).references(() => owners.id),
    makerId: varchar('maker_id', { length: 36 }),
  },
  ({ year }) => [check('modern', sql`${year} >= 1900`)],
)

const parts = mysqlTable(
  'parts',
  {
    kit: int().notNull(),
    slot: int().notNull(),
    shop: varchar({ length: 20 }),
    sku: varchar({ length: 20 }),
    twice: int().generatedAlwaysAs(sql`slot * 2`),
  },
  ({ kit, slot, shop, sku }) => [primaryKey({ columns: [kit, slot] }), unique('offer').on(shop, sku)],
)

const SCHEMA = [
  `create table owners (id varchar(36) primary key, email varchar(100) not null unique, password_hash text, revision int)`,
  `create table robots (id int primary key auto_increment, name varchar(40) not null unique,
    type varchar(20) not null default 'Mechanical', year int, badge varchar(2), owner_id varchar(36), maker_id varchar(36),
    foreign key (owner_id) references owners (id), constraint modern check (year >= 1900))`,
  `create table parts (kit int not null, slot int not null, shop varchar(20), sku varchar(20),
    twice int generated always as (slot * 2) stored, primary key (kit, slot), constraint offer unique (shop, sku))`,
  createSamples(samples, 'serial primary key', '`'),
]

/** Works in a database of its own, and drops it afterwards. */
export async function openMysql(connection: 'pool' | 'client'): Promise<TestDatabase> {
  const url = requiredUrl('MYSQL_URL')
  const name = `models_${randomUUID().slice(0, 8)}`
  const admin = await createConnection(url.href)
  await admin.query(`create database ${name} character set utf8mb4`)
  await admin.end()
  url.pathname = name
  const pool = createPool(url.href)
  for (const statement of SCHEMA) await pool.query(statement)
  const client = connection === 'client' ? await createConnection(url.href) : undefined
  return {
    driver: 'mysql2',
    dialect: 'MySQL',
    another: () => openMysql(connection),
    db: onMysql(client ?? pool),
    tables: { owners, robots, parts } as unknown as Tables,
    samples,
    parallel: !client,
    run: (statement) => pool.query(statement),
    async fragile() {
      const link = await relay(url, 3306)
      const second = client
        ? (await createConnection(link.url)).on('error', () => {})
        : createPool({ uri: link.url, connectionLimit: 1 })
      return {
        db: onMysql(second),
        witness: onMysql(pool),
        link,
        lose: link.cut,
        close: () => second.end().catch(() => {}),
      }
    },
    async close() {
      await client?.end()
      await pool.query(`drop database ${name}`)
      await pool.end()
    },
  }
}
