import type { Table } from 'drizzle-orm'
import type { PgTable } from 'drizzle-orm/pg-core'
import { read, type Freshness } from '../connection/statements.js'
import type { Row, TableInfo } from '../table/table-info.js'
import type { Statement } from './compile.js'
import type { Draft, SqlPart } from './draft.js'
import { execute } from './execute.js'
import { selection, type SelectedFields } from './selection.js'

export interface Select {
  /** The draft's kind must tell other fields apart from the table's columns. */
  fields?: SelectedFields
  /** Another table needs a draft that is not cached. */
  from?: Table
  where: SqlPart | undefined
  order?: SqlPart[]
  limit?: number
  offset?: number
}

export function selectRows(
  draft: Draft,
  info: TableInfo,
  select: Select,
  freshness: Freshness,
): Promise<Row[]> {
  const statement = selectStatement(draft, info, select, freshness === 'locked')
  return read(info, freshness, (db, mayBeStale) => execute(db, info, statement, mayBeStale))
}

export function selectStatement(draft: Draft, info: TableInfo, select: Select, locks: boolean): Statement {
  const { fields = selection(info), from = info.table, where, order = [] } = select
  // SQLite and MySQL have no OFFSET without a LIMIT.
  const most = select.limit ?? (select.offset ? Number.MAX_SAFE_INTEGER : undefined)
  const limit = most === undefined ? undefined : draft.bindPlain(most)
  const offset = select.offset ? draft.bindPlain(select.offset) : undefined
  if (limit) draft.note(offset ? 'offset' : 'limit')
  if (locks) draft.note('locked')
  return {
    draft,
    type: 'select',
    fields,
    build(db) {
      const query = db
        .select(fields)
        .from(from as PgTable)
        .where(where?.())
        .orderBy(...order.map((term) => term()))
        .$dynamic()
      if (limit) query.limit(limit())
      if (offset) query.offset(offset())
      // A transaction of SQLite holds the whole database's write lock from its start.
      return locks && info.dialect !== 'SQLite' ? query.for('update') : query
    },
  }
}
