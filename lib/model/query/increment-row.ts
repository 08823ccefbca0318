import { sql, type SQL } from 'drizzle-orm'
import type { Database } from '../drizzle-internals/session.js'
import type { ColumnInfo, Row, TableInfo } from '../table/table-info.js'
import { all, keyCondition } from './conditions.js'
import { Draft, type SqlPart } from './draft.js'
import { latest, update } from './writes.js'

export const isDecimal = ({ column }: ColumnInfo): boolean => /^(numeric|decimal)/.test(column.getSQLType())

/** Resolves to the row as it is now, or to why it is unchanged. NULL counts as 0. */
export async function incrementRow(
  db: Database,
  info: TableInfo,
  key: Row,
  target: ColumnInfo,
  amount: unknown,
): Promise<Row | 'missing' | 'out of range'> {
  const draft = new Draft(`increment${target.index}`)
  const bound = draft.bind(target, amount)
  // MySQL would add text to a decimal as a float.
  const isText = info.dialect === 'MySQL' && isDecimal(target)
  const sum: SqlPart = () =>
    sql`coalesce(${target.column}, 0) + ${isText ? sql`cast(${bound()} as decimal(65, 30))` : bound()}`
  const range = readableRange(target)
  const where = all([
    keyCondition(draft, info, key),
    ...(range ? [() => sql`${sum()} between ${range}`] : []),
  ])

  const [result] = await update(db, info, draft, [[target.name, sum]], where)
  if (info.dialect !== 'MySQL' && result) return result
  const row = await latest(db, info, key)
  if (!row) return 'missing'
  // Without the flag FOUND_ROWS, MySQL does not count a row to which 0 was added.
  return result?.affectedRows || Number(amount) === 0 ? row : 'out of range'
}

/** The database would store a sum beyond it, which could then not be read back exactly. */
function readableRange({ shape, dialect }: ColumnInfo): SQL | undefined {
  if (shape.kind === 'integer') return sql.raw(`${Number.MIN_SAFE_INTEGER} and ${Number.MAX_SAFE_INTEGER}`)
  if (shape.kind === 'bigint' && dialect === 'SQLite')
    return sql.raw(`${1n - 2n ** 63n} and ${2n ** 63n - 1n}`)
  return undefined
}
