import { sql } from 'drizzle-orm'
import * as mysql from 'drizzle-orm/mysql-core'
import * as pg from 'drizzle-orm/pg-core'
import * as sqlite from 'drizzle-orm/sqlite-core'
import { requiredExports } from '../../copies/required-exports.js'
import { sharedByCopies } from '../../copies/shared-by-copies.js'
import type { Dialect } from '../drivers/dialect.js'
import { redactError } from '../drivers/redact-error.js'
import type { Database } from './session.js'

// Drizzle has no hook for the error of a query. So the one method in which it makes such errors is wrapped, in every
// copy of Drizzle that can be found: ours, those that the app has required, and that of each database.

// Not imported by name, or another version of Drizzle would fail to load before it could be named as the cause.
const QUERY_CLASSES: Record<Dialect, [core: object, name: string]> = {
  PostgreSQL: [pg, 'PgPreparedQuery'],
  MySQL: [mysql, 'MySqlPreparedQuery'],
  SQLite: [sqlite, 'SQLitePreparedQuery'],
}

/** The prototype of Drizzle's prepared queries. */
interface Runner {
  queryWithCache(text: string, ...rest: unknown[]): Promise<unknown>
}

const { hiddenColumns, isWrapped } = sharedByCopies('watchedErrors', () => ({
  /** The names in the database of hidden columns, by their table's name in lower case. */
  hiddenColumns: new Map<string, Set<string>>(),
  /** Has each runner that has been found. They are wrapped once there is a hidden column. */
  isWrapped: new Map<Runner, boolean>(),
}))

/** Redacts the error of any query that names this table, whoever wrote the query and whoever logs the error. */
export function watchTable(name: string, dialect: Dialect, hidden: string[]): void {
  if (hidden.length === 0) return
  const table = name.toLowerCase()
  hiddenColumns.set(table, new Set([...(hiddenColumns.get(table) ?? []), ...hidden]))

  addLoadedRunners(dialect)
  wrapRunners()
}

/** Makes sure of that for the queries of one database, and tells whether it could. */
export function watchDatabase(db: Database, dialect: Dialect): boolean {
  const query = queryOf(db)
  const isFound = query ? addRunnerOf(query) : addLoadedRunners(dialect)
  if (hiddenColumns.size > 0) wrapRunners()
  return isFound
}

/** One that never runs. A driver may refuse even that, such as one whose connection is not open yet. */
function queryOf(db: Database): object | undefined {
  try {
    return db
      .select({ one: sql`1` })
      .from(sql`(select 1)`)
      .prepare('never run')
  } catch {
    return undefined
  }
}

function addLoadedRunners(dialect: Dialect): boolean {
  const [core, className] = QUERY_CLASSES[dialect]
  const classes = [Reflect.get(core, className), ...requiredExports('drizzle-orm', className)]
  const areFound = classes.map((each) => addRunnerOf(each?.prototype))
  return !areFound.includes(false)
}

/** Looks up the prototypes of a query for the one that has the method. */
function addRunnerOf(query: object | null | undefined): boolean {
  if (!query) return false
  const method = Object.getOwnPropertyDescriptor(query, 'queryWithCache')
  if (!method) return addRunnerOf(Object.getPrototypeOf(query))
  const isPrototype = Object.hasOwn(query, 'constructor')
  if (!isPrototype || typeof method.value !== 'function' || !method.writable) return false
  if (!isWrapped.has(query as Runner)) isWrapped.set(query as Runner, false)
  return true
}

function wrapRunners(): void {
  for (const [runner, wasWrapped] of isWrapped) {
    if (!wasWrapped) wrap(runner)
    isWrapped.set(runner, true)
  }
}

function wrap(runner: Runner): void {
  const original = runner.queryWithCache
  runner.queryWithCache = function (text, ...rest) {
    return original.call(this, text, ...rest).catch((error: unknown) => {
      // A trigger, a cascade or a deferred constraint fails in a table that the query does not name.
      const { table = '', table_name = '' } = (error as { cause?: Record<string, unknown> })?.cause ?? {}
      const names = hiddenIn(`${text} ${table} ${table_name}`.toLowerCase())
      if (names.length > 0) redactError(error, names)
      throw error
    })
  }
}

function hiddenIn(text: string): string[] {
  const words = new Set(text.match(/[\p{L}\p{N}_$]+/gu))
  const isNamed = (table: string): boolean => words.has(table) || (/\W/.test(table) && text.includes(table))
  return [...hiddenColumns].flatMap(([table, columns]) => (isNamed(table) ? [...columns] : []))
}
