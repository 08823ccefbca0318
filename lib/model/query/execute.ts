import { driverError } from '../connection/constraint-violation.js'
import { namesInCache, runPrepared, takesPreparedQueries } from '../drizzle-internals/prepared-queries.js'
import { primaryOf, type Database } from '../drizzle-internals/session.js'
import type { Row, TableInfo } from '../table/table-info.js'
import { compiled, type Statement } from './compile.js'

/** Runs a statement from its cached SQL, or else through Drizzle's builder. */
export function execute(
  db: Database,
  info: TableInfo,
  statement: Statement,
  mayBeStale = false,
): Promise<Row[]> {
  const primary = primaryOf(db)
  if (!takesPreparedQueries(primary, info.dialect))
    return Promise.resolve(statement.build(db)) as Promise<Row[]>

  const { sql, params, slots, readRows } = compiled(primary, info, statement)
  const query = { sql, params: params(statement.draft.values) }
  const notice = cacheNotice(primary, info, statement, mayBeStale)
  const rows = runPrepared(db, info.dialect, { query, readRows, cacheNotice: notice })
  if (info.dialect !== 'PostgreSQL' || statement.type === 'select') return rows
  return rows.catch((error) => nameColumn(error, statement, slots))
}

/** For a value that its type refuses, PostgreSQL names the parameter and not the column. */
function nameColumn(error: unknown, { draft }: Statement, slots: number[]): never {
  const cause = driverError(error)
  const number = Number(cause?.where?.match(/^unnamed portal parameter \$(\d+)/m)?.[1])
  const blamed = draft.columns[slots[number - 1] ?? -1]
  if (blamed) cause!.column ??= blamed.column.name
  throw error
}

function cacheNotice(
  db: Database,
  info: TableInfo,
  { type }: Statement,
  mayBeStale: boolean,
): object | undefined {
  if (!db.$cache || (type === 'select' && !mayBeStale)) return undefined
  return { type, tables: namesInCache(info.table, info.dialect) }
}
