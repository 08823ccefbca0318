import { inspect } from 'node:util'
import { count, isSQLWrapper, sql, type SQL } from 'drizzle-orm'
import type { PgTable } from 'drizzle-orm/pg-core'
import type { Page } from '../../../types/page.js'
import { read } from '../connection/statements.js'
import { InvalidArgumentError } from '../errors.js'
import type { Row, TableInfo } from '../table/table-info.js'
import { isKeyed, keyCondition, whereCondition } from './conditions.js'
import { ordering } from './ordering.js'
import { selection } from './selection.js'

export async function findRows(info: TableInfo, query: unknown = {}): Promise<Row[]> {
  const { where, order, limit, offset } = readQuery('find', query, ['where', 'order', 'limit', 'offset'])
  const condition = whereCondition(info, where)
  return selectRows(
    info,
    condition,
    ordering(info, order),
    bound('limit', limit, 0),
    bound('offset', offset, 0),
  )
}

export async function findFirstRow(info: TableInfo, keyOrQuery: unknown): Promise<Row | undefined> {
  if (isKeyed(keyOrQuery)) {
    const query = readQuery('findFirst', keyOrQuery, ['where', 'order', 'offset'])
    return (await findRows(info, { ...query, limit: 1 }))[0]
  }
  if (keyOrQuery === null) return undefined
  const values = Array.isArray(keyOrQuery) ? keyOrQuery : [keyOrQuery]
  if (values.length !== info.key.length) {
    const names = info.key.map(({ name }) => name).join(', ')
    throw new InvalidArgumentError(
      `The key of "${info.name}" is [${names}], but findFirst() got ${values.length} values`,
    )
  }
  return rowByKey(info, Object.fromEntries(info.key.map(({ name }, index) => [name, values[index]])))
}

export async function rowByKey(info: TableInfo, key: Row): Promise<Row | undefined> {
  return (await selectRows(info, keyCondition(info, key), []))[0]
}

export async function countRows(info: TableInfo, query: unknown = {}): Promise<number> {
  const condition = whereCondition(info, readQuery('count', query, ['where']).where)
  const [row] = await read(info, (db) =>
    db
      .select({ total: count() })
      .from(info.table as PgTable)
      .where(condition),
  )
  return row!.total
}

export async function pageOfRows(info: TableInfo, query: unknown = {}): Promise<Page<Row>> {
  const { where, order, ...bounds } = readQuery('paginate', query, ['where', 'order', 'page', 'limit'])
  const page = bound('page', bounds.page, 1) ?? 1
  const limit = bound('limit', bounds.limit, 1) ?? 20
  const terms = ordering(info, order)
  const total = await countRows(info, { where })
  const offset = (page - 1) * limit
  const data = offset < total ? await selectRows(info, whereCondition(info, where), terms, limit, offset) : []
  return { data, total, page, per_page: limit }
}

export async function anyRow(
  info: TableInfo,
  condition: SQL | undefined,
  table = info.table,
): Promise<boolean> {
  const rows = await read(info, (db) =>
    db
      .select({ one: sql`1` })
      .from(table as PgTable)
      .where(condition)
      .limit(1),
  )
  return rows.length > 0
}

function selectRows(
  info: TableInfo,
  condition: SQL | undefined,
  order: SQL[],
  limit?: number,
  offset?: number,
): Promise<Row[]> {
  return read(info, (db) => {
    const query = db
      .select(selection(info))
      .from(info.table as PgTable)
      .where(condition)
      .orderBy(...order)
      .$dynamic()
    // SQLite and MySQL have no OFFSET without a LIMIT.
    if (offset) return query.limit(limit ?? Number.MAX_SAFE_INTEGER).offset(offset)
    return limit === undefined ? query : query.limit(limit)
  })
}

/** An ignored option would widen the query: `find({ name })` must not return every row. */
function readQuery(method: string, query: unknown, options: string[]): Row {
  const usage = `${method}() takes { ${options.join(', ')} }`
  if (!isKeyed(query) || isSQLWrapper(query))
    throw new InvalidArgumentError(`${usage}; conditions go in "where"`)
  const unknown = Object.keys(query).find((option) => !options.includes(option))
  if (unknown !== undefined)
    throw new InvalidArgumentError(`${usage}, not "${unknown}"; conditions go in "where"`)
  return query
}

function bound(name: string, value: unknown, least: number): number | undefined {
  if (value === undefined || (Number.isSafeInteger(value) && (value as number) >= least))
    return value as number | undefined
  throw new InvalidArgumentError(
    `"${name}" must be a whole number of at least ${least}, not ${inspect(value)}`,
  )
}
