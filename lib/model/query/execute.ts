import * as mysql from 'drizzle-orm/mysql-core'
import * as pg from 'drizzle-orm/pg-core'
import * as sqlite from 'drizzle-orm/sqlite-core'
import { driverError } from '../connection/constraint-violation.js'
import { driverOf, primaryOf, sessionOf, type Database } from '../drivers/driver.js'
import type { Row, TableInfo } from '../table/table-info.js'
import { compiled, type Statement } from './compile.js'

interface Preparer {
  prepareQuery(...args: unknown[]): { execute(): Promise<Row[]>; all(): Row[] | Promise<Row[]> }
}

const CORES = { PostgreSQL: pg, MySQL: mysql, SQLite: sqlite }

/** Runs a statement as Drizzle's relational queries do: through its session, and so its logger, but never by name. */
export function execute(
  db: Database,
  info: TableInfo,
  statement: Statement,
  mayBeStale = false,
): Promise<Row[]> {
  const primary = primaryOf(db)
  if (!driverOf(primary)) return Promise.resolve(statement.build(db)) as Promise<Row[]>

  const { sql, params, slots, readRows } = compiled(primary, info, statement)
  const query = { sql, params: params(statement.draft.values) }
  // Only a builder tells which replica has been picked.
  const session = sessionOf(db === primary ? db : db.select()) as unknown as Preparer
  const forCache = cacheNotice(primary, info, statement, mayBeStale)
  switch (info.dialect) {
    case 'PostgreSQL': {
      const rows = session.prepareQuery(query, undefined, undefined, true, readRows, forCache).execute()
      return statement.type === 'select' ? rows : rows.catch((error) => nameColumn(error, statement, slots))
    }
    case 'MySQL':
      return session.prepareQuery(query, undefined, readRows, undefined, undefined, forCache).execute()
    case 'SQLite':
      // A synchronous driver throws in place of rejecting.
      return (async () => session.prepareQuery(query, undefined, 'all', true, readRows, forCache).all())()
  }
}

/** For a value that its type refuses, PostgreSQL names the parameter and not the column. */
function nameColumn(error: unknown, { draft }: Statement, slots: number[]): never {
  const cause = driverError(error)
  const number = Number(cause?.where?.match(/^unnamed portal parameter \$(\d+)/m)?.[1])
  const blamed = draft.columns[slots[number - 1] ?? -1]
  if (blamed) cause!.column ??= blamed.column.name
  throw error
}

/** With this, Drizzle's `cache` answers a read, or forgets the table after a write. */
function cacheNotice(
  db: Database,
  info: TableInfo,
  { type }: Statement,
  mayBeStale: boolean,
): object | undefined {
  if (!db.$cache || (type === 'select' && !mayBeStale)) return undefined
  return { type, tables: CORES[info.dialect].extractUsedTable(info.table as never) }
}
