import { and, eq, isNull, isSQLWrapper, sql, type SQL } from 'drizzle-orm'
import { InvalidArgumentError } from '../errors.js'
import { columnNamed, type ColumnInfo, type Row, type TableInfo } from '../table/table-info.js'
import { findFlaw } from '../table/value-flaw.js'
import { parameter } from './selection.js'

export function whereCondition(info: TableInfo, where: unknown): SQL | undefined {
  // Drizzle's and() and or() give undefined when they have no conditions.
  if (where === undefined) return undefined
  if (isSQLWrapper(where)) return where.getSQL()
  if (!isKeyed(where))
    throw new InvalidArgumentError('"where" must be an object of column values, or Drizzle SQL')
  return and(
    ...Object.entries(where).map(([name, value]) => equals(columnNamed(info, name, '"where"'), value)),
  )
}

export function keyCondition(info: TableInfo, row: Row): SQL {
  return and(...info.key.map((column) => equals(column, row[column.name])))!
}

/** A value that the column cannot hold matches nothing. Databases would fail on it, or convert it. */
export function equals(info: ColumnInfo, given: unknown): SQL {
  const { name, column, shape } = info
  if (given === undefined) {
    throw new InvalidArgumentError(
      `The value to find in "${name}" is undefined: pass null to find NULL, or leave it out`,
    )
  }
  if (given === null) return isNull(column)
  if (column.dataType === 'json') {
    throw new InvalidArgumentError(
      `"${name}" holds JSON, which has no portable equality: use Drizzle SQL in "where"`,
    )
  }
  let value = given
  if (shape.kind === 'bigint' && Number.isSafeInteger(given)) value = BigInt(given as number)
  if (shape.kind === 'integer' && typeof given === 'bigint') value = Number(given)

  const flaw = findFlaw(info, value, 'lookup')
  if (flaw?.wrongType)
    throw new InvalidArgumentError(`Cannot search for a value of type ${typeof given}: ${flaw.message}`)
  return flaw ? sql`1 = 0` : eq(column, parameter(info, value))
}

/** An object whose content is its own keys: no array, date, map or promise. */
export function isKeyed(value: unknown): value is Row {
  return Object.prototype.toString.call(value) === '[object Object]'
}
