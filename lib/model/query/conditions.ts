import { and, inArray, isNull, isSQLWrapper, or, sql, type SQL } from 'drizzle-orm'
import { InvalidArgumentError } from '../errors.js'
import { columnNamed, type ColumnInfo, type Row, type TableInfo } from '../table/table-info.js'
import { findColumnIssue } from '../table/column-issue.js'
import type { Draft, SqlPart } from './draft.js'

/** Each length of a list is a shape of its own, and long ones would crowd the others out of the cache. */
const LONGEST_CACHED_LIST = 20

const nothing: SqlPart = () => sql`1 = 0`

export function whereCondition(draft: Draft, info: TableInfo, where: unknown): SqlPart | undefined {
  // Drizzle's and() and or() give undefined when they have no conditions.
  if (where === undefined) return undefined
  if (isSQLWrapper(where)) return draft.verbatim(where.getSQL())
  if (!isKeyed(where))
    throw new InvalidArgumentError('"where" must be an object of column values, or Drizzle SQL')
  const parts = Object.entries(where).map(([name, value]) => {
    const column = columnNamed(info, name, '"where"')
    return isChoice(column, value) ? isAmong(draft, column, value) : equals(draft, column, value)
  })
  return parts.length > 0 ? all(parts) : undefined
}

export function keyCondition(draft: Draft, info: TableInfo, row: Row): SqlPart {
  return all(info.key.map((column) => equals(draft, column, row[column.name])))
}

export function all(parts: SqlPart[]): SqlPart {
  return () => and(...parts.map((part) => part()))!
}

export function equals(draft: Draft, info: ColumnInfo, given: unknown): SqlPart {
  const value = searchable(info, given)
  if (value === undefined) {
    draft.note('nothing')
    return nothing
  }
  draft.note(value === null ? `null${info.index}` : `is${info.index}`)
  if (value === null) return () => isNull(info.column)
  const bound = draft.bind(info, value)
  return () => sql`${info.column} = ${bound()}`
}

/** A list means IN, unless it is one value of its column. */
function isChoice({ column, shape }: ColumnInfo, value: unknown): value is unknown[] {
  if (!Array.isArray(value) || shape.kind === 'array' || shape.kind === 'tuple') return false
  if (column.dataType !== 'custom') return column.dataType !== 'json'
  if (column.getSQLType().endsWith(']')) return false
  try {
    // A custom type that holds lists makes something else of one.
    return Array.isArray(column.mapToDriverValue(value))
  } catch {
    return true
  }
}

function isAmong(draft: Draft, info: ColumnInfo, list: unknown[]): SqlPart {
  const values = Array.from(list, (each) => searchable(info, each))
  const bound = values.filter((value) => value != null).map((value) => draft.bind(info, value))
  const orNull = values.includes(null)
  draft.note(`in${info.index}:${bound.length}:${orNull}`)
  if (bound.length > LONGEST_CACHED_LIST) draft.shape = undefined
  return () => {
    const items: SQL[] = bound.map((part) => part())
    return or(
      items.length > 0 ? inArray(info.column, items) : nothing(),
      orNull ? isNull(info.column) : undefined,
    )!
  }
}

/**
 * Undefined for a value that the column cannot hold, which matches nothing.
 * Databases would fail on it, or convert it.
 */
function searchable(info: ColumnInfo, given: unknown): unknown {
  const { name, column, shape } = info
  if (given === undefined) {
    throw new InvalidArgumentError(
      `The value to find in "${name}" is undefined: pass null to find NULL, or leave it out`,
    )
  }
  if (given === null) return null
  if (column.dataType === 'json') {
    throw new InvalidArgumentError(
      `"${name}" holds JSON, which has no portable equality: use Drizzle SQL in "where"`,
    )
  }
  let value = given
  if (shape.kind === 'bigint' && Number.isSafeInteger(given)) value = BigInt(given as number)
  if (shape.kind === 'integer' && typeof given === 'bigint') value = Number(given)

  const issue = findColumnIssue(info, value, 'lookup')
  if (issue?.wrongType)
    throw new InvalidArgumentError(
      `Cannot search for a value of type ${typeof given}: ${issue.message(issue.label)}`,
    )
  return issue ? undefined : value
}

/** An object whose content is its own keys: no array, date, map or promise. */
export function isKeyed(value: unknown): value is Row {
  return Object.prototype.toString.call(value) === '[object Object]'
}
