import { and, eq, is, sql, SQL } from 'drizzle-orm'
import type { PgTable } from 'drizzle-orm/pg-core'
import type { Database } from '../connection/scope.js'
import { MissingRowError } from '../errors.js'
import { isCounter, type ColumnInfo, type Row, type TableInfo } from '../table/table-info.js'
import { keyCondition } from './conditions.js'
import { parameter, selection } from './selection.js'

/** Resolves to the row as it was stored. */
export async function insertRow(db: Database, info: TableInfo, values: Row): Promise<Row> {
  const [row] =
    info.dialect === 'MySQL'
      ? await insertAndSelect(db, info, parameters(info, values))
      : await db
          .insert(info.table as PgTable)
          .values(parameters(info, values))
          .returning(selection(info))
  if (!row)
    throw new MissingRowError(info.name, 'the record just inserted: a trigger or the key column changed it')
  return row
}

/** Resolves to the row as it is now, or to undefined if there is none. */
export async function updateRow(
  db: Database,
  info: TableInfo,
  key: Row,
  changes: Row,
): Promise<Row | undefined> {
  const condition = keyCondition(info, key)
  if (Object.keys(changes).length === 0) return (await latest(db, info, condition))[0]

  const update = db
    .update(info.table as PgTable)
    .set(parameters(info, changes))
    .where(condition)
  if (info.dialect !== 'MySQL') return (await update.returning(selection(info)))[0]

  // Otherwise, a row that already has the new key would pass for this one.
  const moves = info.key.some(({ name }) => name in changes)
  if (moves && (await latest(db, info, condition)).length === 0) return undefined
  await update
  return (await latest(db, info, keyCondition(info, { ...key, ...changes })))[0]
}

/** Resolves to whether there was such a row. */
export async function deleteRow(db: Database, info: TableInfo, key: Row): Promise<boolean> {
  const condition = keyCondition(info, key)
  const deletion = db.delete(info.table as PgTable).where(condition)
  if (info.dialect !== 'MySQL') return (await deletion.returning({ one: sql`1` })).length > 0
  const [header] = (await deletion) as [{ affectedRows: number }]
  return header.affectedRows > 0
}

/** MySQL has no RETURNING, so the key must be known to read the row back. */
async function insertAndSelect(db: Database, info: TableInfo, values: Row): Promise<Row[]> {
  const conditions: SQL[] = []
  for (const key of info.key) {
    const { name, column } = key
    // Zero asks for the next number, as NULL does.
    const counted = isCounter(column) && !values[name]
    if (!counted && values[name] === undefined) values[name] = await defaultOf(db, key)
    conditions.push(eq(column, counted ? sql`last_insert_id()` : values[name]))
  }
  await db.insert(info.table as PgTable).values(values)
  return latest(db, info, and(...conditions)!)
}

async function defaultOf(db: Database, { column }: ColumnInfo): Promise<unknown> {
  const value = column.defaultFn ? column.defaultFn() : column.default
  if (!is(value, SQL)) return value
  const [row] = await db.select({ value: sql`${value}`.mapWith(column) }).from(sql`dual`)
  return row!.value
}

function latest(db: Database, info: TableInfo, condition: SQL): PromiseLike<Row[]> {
  const query = db
    .select(selection(info))
    .from(info.table as PgTable)
    .where(condition)
  // A plain SELECT would show the row as it was when MySQL's transaction began.
  return info.dialect === 'MySQL' ? query.for('update') : query
}

function parameters(info: TableInfo, values: Row): Row {
  const entries = Object.entries(values).map(([name, value]) => [
    name,
    parameter(info.columns.get(name)!, value),
  ])
  return Object.fromEntries(entries)
}
