import { and, not } from 'drizzle-orm'
import { readNumber } from '../../rules/read-number.js'
import { columnNamed, type ColumnInfo, type Row, type TableInfo } from '../table/table-info.js'
import { findFlaw } from '../table/value-flaw.js'
import { equals, keyCondition } from './conditions.js'
import { anyRow } from './finders.js'

/** Whether a row other than the one with `ownKey` holds these values. They are data, so none of them throws. */
export async function anyRowWith(info: TableInfo, values: Row, ownKey?: Row): Promise<boolean> {
  const pairs = Object.entries(values).map(([name, value]) => {
    const column = columnNamed(info, name, 'Uniqueness')
    return [column, asColumnType(column, value)] as const
  })
  // Constraints, too, count NULL as equal to nothing.
  if (pairs.some(([column, value]) => value == null || findFlaw(column, value, 'lookup'))) return false
  const conditions = pairs.map(([column, value]) => equals(column, value))
  return anyRow(info, and(...conditions, ownKey && not(keyCondition(info, ownKey))))
}

/** Validators take numbers as text too, as forms send them. */
function asColumnType({ shape: { kind } }: ColumnInfo, value: unknown): unknown {
  const number = readNumber(value)
  if (number === undefined) return value
  if (kind === 'string') return String(value)
  if (kind === 'integer' || kind === 'number') return Number(number)
  return kind === 'bigint' && Number.isInteger(Number(number)) ? BigInt(number) : value
}
