import { is, sql, SQL } from 'drizzle-orm'
import type { PgTable } from 'drizzle-orm/pg-core'
import type { Database } from '../drizzle-internals/session.js'
import { MissingRowError } from '../errors.js'
import { isCounter, type ColumnInfo, type Row, type TableInfo } from '../table/table-info.js'
import { all, keyCondition } from './conditions.js'
import { Draft, type SqlPart } from './draft.js'
import { execute } from './execute.js'
import { selectStatement } from './select.js'
import { ONE, selection, type SelectedFields } from './selection.js'

type Assignments = [name: string, value: SqlPart][]

/** Resolves to the row as it was stored. */
export async function insertRow(db: Database, info: TableInfo, given: Row): Promise<Row> {
  const values = { ...given }
  for (const column of info.columns.values()) {
    const fill = values[column.name] === undefined ? insertFunction(column) : undefined
    if (fill) values[column.name] = fill() ?? null
  }
  const [row] = await (info.dialect === 'MySQL' ? insertAndSelect : insert)(db, info, values)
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
  if (Object.keys(changes).length === 0) return latest(db, info, key)
  // Otherwise, a row that already has the new key would pass for this one.
  const mustExist = info.dialect === 'MySQL' && info.key.some(({ name }) => name in changes)
  if (mustExist && !(await latest(db, info, key))) return undefined

  const draft = new Draft('update')
  const [row] = await update(db, info, draft, bindAll(draft, info, changes), keyCondition(draft, info, key))
  return info.dialect === 'MySQL' ? latest(db, info, { ...key, ...changes }) : row
}

/** Resolves to the changed rows, or on MySQL to the driver's result. */
export function update(
  db: Database,
  info: TableInfo,
  draft: Draft,
  changes: Assignments,
  where: SqlPart,
): Promise<Row[]> {
  // Left to Drizzle, `$onUpdate` would be called once and its value cached.
  const touched: Row = {}
  for (const { name, column } of info.columns.values()) {
    if (column.onUpdateFn && !changes.some(([changed]) => changed === name))
      touched[name] = column.onUpdateFn() ?? null
  }
  const parts = [...changes, ...bindAll(draft, info, touched)]
  const fields = returned(info, selection(info))
  return execute(db, info, {
    draft,
    type: 'update',
    fields,
    build(on) {
      const query = on
        .update(info.table as PgTable)
        .set(built(parts))
        .where(where())
      return fields ? query.returning(fields) : query
    },
  })
}

/** Resolves to whether there was such a row. */
export async function deleteRow(db: Database, info: TableInfo, key: Row): Promise<boolean> {
  const draft = new Draft('delete')
  const where = keyCondition(draft, info, key)
  const fields = returned(info, ONE)
  const result = await execute(db, info, {
    draft,
    type: 'delete',
    fields,
    build(on) {
      const query = on.delete(info.table as PgTable).where(where())
      return fields ? query.returning(fields) : query
    },
  })
  return fields ? result.length > 0 : (result[0]!.affectedRows as number) > 0
}

export async function latest(db: Database, info: TableInfo, key: Row): Promise<Row | undefined> {
  const draft = new Draft('select')
  // A plain SELECT would show the row as it was when MySQL's transaction began.
  const locks = info.dialect === 'MySQL'
  return (
    await execute(db, info, selectStatement(draft, info, { where: keyCondition(draft, info, key) }, locks))
  )[0]
}

function insert(db: Database, info: TableInfo, values: Row): Promise<Row[]> {
  const draft = new Draft('insert')
  const parts = bindAll(draft, info, values)
  const fields = returned(info, selection(info))
  return execute(db, info, {
    draft,
    type: 'insert',
    fields,
    build(on) {
      const query = on.insert(info.table as PgTable).values(built(parts))
      return fields ? query.returning(fields) : query
    },
  })
}

/** MySQL has no RETURNING, so the key must be known to read the row back. */
async function insertAndSelect(db: Database, info: TableInfo, values: Row): Promise<Row[]> {
  const draft = new Draft('inserted')
  const conditions: SqlPart[] = []
  for (const key of info.key) {
    const { name, column } = key
    // Zero asks for the next number, as NULL does.
    const counted = isCounter(column) && !values[name]
    if (!counted) values[name] = await evaluated(db, key, values[name] ?? column.default)
    draft.note(String(counted))
    const value = counted ? () => sql`last_insert_id()` : draft.bind(key, values[name] ?? null)
    conditions.push(() => sql`${column} = ${value()}`)
  }
  await insert(db, info, values)
  return execute(db, info, selectStatement(draft, info, { where: all(conditions) }, true))
}

async function evaluated(db: Database, { column }: ColumnInfo, value: unknown): Promise<unknown> {
  if (!is(value, SQL)) return value
  const [row] = await db.select({ value: sql`${value}`.mapWith(column) }).from(sql`dual`)
  return row!.value
}

/** The function that Drizzle would call for a column that an insert leaves out, and whose value must not be cached. */
function insertFunction({ column, dialect, computed }: ColumnInfo): (() => unknown) | undefined {
  if (computed || (dialect === 'SQLite' && column.default != null)) return undefined
  return column.defaultFn ?? (column.default ? undefined : column.onUpdateFn)
}

function bindAll(draft: Draft, info: TableInfo, values: Row): Assignments {
  const parts: Assignments = []
  for (const column of info.columns.values()) {
    if (values[column.name] === undefined) continue
    draft.note(column.index)
    parts.push([column.name, draft.bind(column, values[column.name])])
  }
  return parts
}

const built = (parts: Assignments): Record<string, SQL> =>
  Object.fromEntries(parts.map(([name, part]) => [name, part()]))

const returned = ({ dialect }: TableInfo, fields: SelectedFields): SelectedFields | undefined =>
  dialect === 'MySQL' ? undefined : fields
