import { getTableColumns, type Table } from 'drizzle-orm'
import type { useDatabase } from 'fastify-phalcon-openapi/model'
import type { Relay } from './relay.js'
import type { tables } from './sqlite.js'

export type Database = Parameters<typeof useDatabase>[0]

/** Every dialect declares the same tables, and the suite is typed by SQLite's. */
export type Tables = typeof tables

/** A table with one nullable column of each type. */
export interface ColumnSamples {
  table: Table
  /** Values that come back as they went in. */
  kept: Record<string, unknown[]>
  refused: [column: string, value: unknown, message: string][]
}

export interface TestDatabase {
  driver: 'libSQL' | 'better-sqlite3' | 'pg' | 'postgres.js' | 'mysql2'
  dialect: 'SQLite' | 'PostgreSQL' | 'MySQL'
  db: Database
  tables: Tables
  samples: ColumnSamples
  /** Whether a transaction can write while another one is open. */
  parallel: boolean
  run(statement: string): Promise<unknown>
  /** A connection that the test can lose, and a witness to the same data that it keeps. */
  fragile(): Promise<{ db: Database; witness: Database; link?: Relay; lose(): void; close(): Promise<void> }>
  /** Another empty database with the same tables, on the same driver. */
  another(): Promise<TestDatabase>
  close(): Promise<void>
}

export function createSamples({ table }: ColumnSamples, key: string, quote = '"'): string {
  const columns = Object.values(getTableColumns(table)).filter(({ name }) => name !== 'id')
  const definitions = columns.map((column) => `${quote}${column.name}${quote} ${column.getSQLType()}`)
  return `create table samples (id ${key}, ${definitions.join(', ')})`
}

export function requiredUrl(name: string): URL {
  const url = process.env[name]
  if (!url) throw new Error(`${name} is not set. For throwaway servers, run: source .ci/databases`)
  return new URL(url)
}

/** The strings are awkward for a JSON column, since some drivers parse them twice. */
export const JSON_VALUES = [{ a: [1, null, { b: "it's 😀" }] }, [], [1, 2], 'text', '1', '{"a":1}', 0, false]
