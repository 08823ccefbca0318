import { InvalidArgumentError } from '../errors.js'
import { isKeyed } from '../query/conditions.js'
import type { Row, TableInfo } from '../table/table-info.js'

/**
 * The table's columns in a row that Drizzle fetched.
 * Relations are left out: they may have hidden columns of their own.
 */
export function givenRow(info: TableInfo, given: unknown): Row {
  if (!isKeyed(given)) {
    const kind = Array.isArray(given) ? 'a list' : given == null ? given : typeof given
    throw new InvalidArgumentError(`from() takes one row of "${info.name}", not ${kind}`)
  }
  const absent = info.key.find(({ name }) => given[name] == null)
  if (absent)
    throw new InvalidArgumentError(
      `from() needs the key of "${info.name}", but the row has no "${absent.name}"`,
    )
  const row: Row = {}
  for (const name of info.columns.keys()) if (given[name] !== undefined) row[name] = given[name]
  return row
}
