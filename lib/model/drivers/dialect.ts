import { is, type Column, type SQL } from 'drizzle-orm'
import * as mysql from 'drizzle-orm/mysql-core'
import * as pg from 'drizzle-orm/pg-core'
import * as sqlite from 'drizzle-orm/sqlite-core'

export type Dialect = 'PostgreSQL' | 'MySQL' | 'SQLite'

/** What the three dialects' table configurations have in common. */
export interface TableConfig {
  dialect: Dialect
  name: string
  primaryKeys: { columns: Column[] }[]
  uniqueConstraints: { columns: Column[]; getName(): string | undefined }[]
  indexes: { config: { name?: string; unique?: boolean; columns: unknown[] } }[]
  checks: { name: string; value: SQL }[]
  foreignKeys: { reference(): { columns: Column[]; foreignColumns: Column[] } }[]
}

export function tableConfig(table: unknown): TableConfig | undefined {
  if (is(table, pg.PgTable)) return { ...pg.getTableConfig(table), dialect: 'PostgreSQL' }
  if (is(table, mysql.MySqlTable)) return { ...mysql.getTableConfig(table), dialect: 'MySQL' }
  if (is(table, sqlite.SQLiteTable)) return { ...sqlite.getTableConfig(table), dialect: 'SQLite' }
  return undefined
}

export function databaseDialect(database: unknown): Dialect | undefined {
  // `withReplicas` returns a plain object.
  const primary = (database as { $primary?: unknown } | null | undefined)?.$primary
  if (primary) return databaseDialect(primary)
  if (is(database, pg.PgDatabase)) return 'PostgreSQL'
  if (is(database, mysql.MySqlDatabase)) return 'MySQL'
  if (is(database, sqlite.BaseSQLiteDatabase)) return 'SQLite'
  return undefined
}
