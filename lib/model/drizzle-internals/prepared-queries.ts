import { sql, type Column, type Query, type SQL, type Table } from 'drizzle-orm'
import * as mysql from 'drizzle-orm/mysql-core'
import * as pg from 'drizzle-orm/pg-core'
import * as sqlite from 'drizzle-orm/sqlite-core'
import type { Dialect } from '../drivers/dialect.js'
import { driverOf, primaryOf, sessionOf, type Database } from './session.js'

// Drizzle's builders write a statement's SQL anew for each call, which costs more than all else in a query.
// Its relational queries hand the session finished text and a function that reads the rows. So do models.

interface PreparedQuery<Rows> {
  execute(): Promise<Rows>
  all(): Rows | Promise<Rows>
}

export interface QueryToRun<Rows> {
  query: Query
  readRows: ((rows: unknown[][]) => Rows) | undefined
  /** With this, Drizzle's `cache` answers a read, or forgets the table after a write. */
  cacheNotice: object | undefined
}

const CORES = { PostgreSQL: pg, MySQL: mysql, SQLite: sqlite }

/** The prototypes of the sessions that have passed the check below. A transaction has that of its database. */
const checkedSessions = new WeakSet<object>()

/** Whether the functions of this file work on a database. If not, its queries must go through Drizzle's builders. */
export function takesPreparedQueries(db: Database, dialect: Dialect): boolean {
  const prototype: object = Object.getPrototypeOf(sessionOf(db))
  if (checkedSessions.has(prototype)) return true
  if (!passesCheck(db, dialect)) return false
  checkedSessions.add(prototype)
  return true
}

/** Prepares a query that never runs, and looks whether each argument has arrived where it is meant to. */
function passesCheck(db: Database, dialect: Dialect): boolean {
  if (!driverOf(db)) return false
  const probe = { query: { sql: 'select 1', params: [] }, readRows: () => [], cacheNotice: {} }
  try {
    const prepared = prepare(db, dialect, probe) as { customResultMapper?: unknown; queryMetadata?: unknown }
    return (
      prepared.customResultMapper === probe.readRows &&
      prepared.queryMetadata === probe.cacheNotice &&
      decoderOf(sql`1`.mapWith(Number)).mapFromDriverValue('2') === 2 &&
      typeof casingOf(db) === 'function' &&
      typeof CORES[dialect].extractUsedTable === 'function' &&
      Object.hasOwn(db.select(), 'session')
    )
  } catch {
    return false
  }
}

/** Runs a query through the session, and so through Drizzle's logger, but never by name. */
export function runPrepared<Rows>(db: Database, dialect: Dialect, toRun: QueryToRun<Rows>): Promise<Rows> {
  if (dialect !== 'SQLite') return prepare(db, dialect, toRun).execute()
  // A synchronous driver throws in place of rejecting.
  return (async () => prepare(db, dialect, toRun).all())()
}

function prepare<Rows>(
  db: Database,
  dialect: Dialect,
  { query, readRows, cacheNotice }: QueryToRun<Rows>,
): PreparedQuery<Rows> {
  // Only a builder tells which replica has been picked.
  const holder = db === primaryOf(db) ? db : db.select()
  const session = sessionOf(holder) as unknown as { prepareQuery(...args: unknown[]): PreparedQuery<Rows> }
  switch (dialect) {
    case 'PostgreSQL':
      return session.prepareQuery(query, undefined, undefined, true, readRows, cacheNotice)
    case 'MySQL':
      return session.prepareQuery(query, undefined, readRows, undefined, undefined, cacheNotice)
    case 'SQLite':
      return session.prepareQuery(query, undefined, 'all', true, readRows, cacheNotice)
  }
}

/** A table as Drizzle's `cache` names it. */
export function namesInCache(table: Table, dialect: Dialect): string[] {
  return CORES[dialect].extractUsedTable(table as never)
}

/** The function behind Drizzle's `casing` option. Databases with the same one write the same SQL. */
export function casingOf(db: Database): object {
  return (db as unknown as { dialect: { casing: { convert: object } } }).dialect.casing.convert
}

/** What was given to `mapWith`. */
export function decoderOf(expression: SQL): Pick<Column, 'mapFromDriverValue'> {
  return (expression as unknown as { decoder: Column }).decoder
}
