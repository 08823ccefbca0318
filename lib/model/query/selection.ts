import { sql, type SQL } from 'drizzle-orm'
import type { SelectedFieldsFlat } from 'drizzle-orm/pg-core'
import { holdsJson, type ColumnInfo, type TableInfo } from '../table/table-info.js'

export type SelectedFields = SelectedFieldsFlat

export const ONE: SelectedFields = { one: sql`1` }

const selections = new WeakMap<TableInfo, SelectedFields>()

/** Selects every column, some as text because their drivers would change the value. */
export function selection(info: TableInfo): SelectedFields {
  let fields = selections.get(info)
  if (!fields) {
    const entries = [...info.columns.values()].map((column) => [
      column.name,
      exactly(column) ?? column.column,
    ])
    selections.set(info, (fields = Object.fromEntries(entries) as SelectedFields))
  }
  return fields
}

function exactly({ column, dialect }: ColumnInfo): SQL | undefined {
  if (column.columnType === 'PgArray' && holdsJson(column))
    return sql`cast(${column} as text[])`.mapWith(parseItems)
  const text = dialect === 'MySQL' ? sql`cast(${column} as char)` : sql`cast(${column} as text)`
  switch (column.columnType) {
    // PostgreSQL's JSON is parsed twice, so "1" becomes 1. MariaDB's is parsed or not, depending on versions.
    case 'PgJson':
    case 'PgJsonb':
    case 'MySqlJson':
      return text.mapWith((json: string) => JSON.parse(json))
    // mysql2 rounds integers beyond 2^53, and libsql refuses them.
    case 'MySqlBigInt64':
      return text.mapWith(column)
    case 'SQLiteNumeric':
    case 'SQLiteNumericBigInt':
    case 'SQLiteNumericNumber':
      return sql`case typeof(${column}) when 'integer' then ${text} else ${column} end`.mapWith(column)
    default:
      return undefined
  }
}

function parseItems(item: unknown): unknown {
  return Array.isArray(item) ? item.map(parseItems) : JSON.parse(item as string)
}

/** A value as Drizzle should send it. */
export function parameter({ column }: ColumnInfo, value: unknown): unknown {
  // mysql2 would write the day in local time, which Drizzle reads back as UTC.
  if (column.columnType === 'MySqlDate' && value instanceof Date) return value.toISOString().slice(0, 10)
  // Drizzle reads the constructor of every value's prototype.
  if (typeof value === 'object' && value !== null && !Object.getPrototypeOf(value)) return { ...value }
  return value
}
