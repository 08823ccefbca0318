import * as mysql from 'drizzle-orm/mysql-core'
import * as pg from 'drizzle-orm/pg-core'
import * as sqlite from 'drizzle-orm/sqlite-core'
import type { TableInfo } from '../table/table-info.js'
import { redactError } from './redact-error.js'

// Not imported by name, or another version of Drizzle would fail to load before it could be named as the cause.
const QUERIES = {
  PostgreSQL: pg.PgPreparedQuery,
  MySQL: mysql.MySqlPreparedQuery,
  SQLite: sqlite.SQLitePreparedQuery,
}

interface Runner {
  queryWithCache(text: string, ...rest: unknown[]): Promise<unknown>
}

/** The names in the database of hidden columns, by their table's name in lower case. */
const hiddenColumns = new Map<string, Set<string>>()
const watched = new Set<object>()

/**
 * Redacts the error of any query that names this table, whoever wrote the query and whoever logs the error.
 * Drizzle has no hook for that, so the one method in which it makes such errors is wrapped.
 */
export function watchErrors(info: TableInfo): void {
  const hidden = info.hidden.map(({ column }) => column.name)
  if (hidden.length === 0) return
  const table = info.name.toLowerCase()
  hiddenColumns.set(table, new Set([...(hiddenColumns.get(table) ?? []), ...hidden]))

  const runner = QUERIES[info.dialect].prototype as unknown as Runner
  if (watched.has(runner)) return
  watched.add(runner)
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
