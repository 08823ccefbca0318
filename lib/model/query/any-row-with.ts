import { not, type SQL, type Table } from 'drizzle-orm'
import { readNumber } from '../../rules/read-number.js'
import { columnNamed, type ColumnInfo, type Row, type TableInfo } from '../table/table-info.js'
import { findColumnIssue } from '../table/column-issue.js'
import { all, equals, keyCondition } from './conditions.js'
import { Draft } from './draft.js'
import { selectRows } from './select.js'
import { ONE } from './selection.js'

/** Whether a row other than the one with `ownKey` holds these values. They are data, so none of them throws. */
export async function anyRowWith(info: TableInfo, values: Row, ownKey?: Row): Promise<boolean> {
  const pairs = Object.entries(values).map(([name, value]) => {
    const column = columnNamed(info, name, 'Uniqueness')
    return [column, asColumnType(column, value)] as const
  })
  // Constraints, too, count NULL as equal to nothing.
  if (pairs.some(([column, value]) => value == null || findColumnIssue(column, value, 'lookup'))) return false
  const draft = new Draft('any')
  const conditions = pairs.map(([column, value]) => equals(draft, column, value))
  if (ownKey) {
    draft.note('except')
    const own = keyCondition(draft, info, ownKey)
    conditions.push(() => not(own()))
  }
  const rows = await selectRows(draft, info, { fields: ONE, where: all(conditions), limit: 1 }, 'latest')
  return rows.length > 0
}

/** Whether a table in the same database as `info` has such a row. */
export async function anyRowIn(info: TableInfo, from: Table, condition: SQL): Promise<boolean> {
  const draft = new Draft('any')
  const select = { fields: ONE, from, where: draft.verbatim(condition), limit: 1 }
  return (await selectRows(draft, info, select, 'latest')).length > 0
}

/** Validators take numbers as text too, as forms send them. */
function asColumnType({ shape: { kind } }: ColumnInfo, value: unknown): unknown {
  const number = readNumber(value)
  if (number === undefined) return value
  if (kind === 'string') return String(value)
  if (kind === 'integer' || kind === 'number') return Number(number)
  return kind === 'bigint' && Number.isInteger(Number(number)) ? BigInt(number) : value
}
