import { inspect } from 'node:util'
import { count, isSQLWrapper } from 'drizzle-orm'
import type { Page } from '../../../types/page.js'
import type { Freshness } from '../connection/statements.js'
import { InvalidArgumentError } from '../errors.js'
import type { Row, TableInfo } from '../table/table-info.js'
import { isKeyed, keyCondition, whereCondition } from './conditions.js'
import { Draft } from './draft.js'
import { ordering } from './ordering.js'
import { selectRows } from './select.js'

const TOTAL = { total: count() }

export function findRows(info: TableInfo, query: unknown = {}): Promise<Row[]> {
  const options = readQuery('find', query, ['where', 'order', 'limit', 'offset', 'forUpdate'])
  const { where, order, limit, offset, forUpdate = false } = options
  if (typeof forUpdate !== 'boolean')
    throw new InvalidArgumentError(`"forUpdate" must be true or false, not ${inspect(forUpdate)}`)
  const draft = new Draft('select')
  const select = {
    where: whereCondition(draft, info, where),
    order: ordering(draft, info, order),
    limit: bound('limit', limit, 0),
    offset: bound('offset', offset, 0),
  }
  return selectRows(draft, info, select, forUpdate ? 'locked' : 'recent')
}

/** Resolves to a list of at most one. */
export function findFirstRows(info: TableInfo, keyOrQuery: unknown): Promise<Row[]> | Row[] {
  if (isKeyed(keyOrQuery)) {
    const query = readQuery('findFirst', keyOrQuery, ['where', 'order', 'offset', 'forUpdate'])
    return findRows(info, { ...query, limit: 1 })
  }
  if (keyOrQuery === null) return []
  const values = Array.isArray(keyOrQuery) ? keyOrQuery : [keyOrQuery]
  if (values.length !== info.key.length) {
    const names = info.key.map(({ name }) => name).join(', ')
    throw new InvalidArgumentError(
      `The key of "${info.name}" is [${names}], but findFirst() got ${values.length} values`,
    )
  }
  const key: Row = {}
  for (const [index, { name }] of info.key.entries()) key[name] = values[index]
  return rowsByKey(info, key, 'recent')
}

/** Reads the primary, since a write depends on it. */
export async function rowByKey(info: TableInfo, key: Row): Promise<Row | undefined> {
  return (await rowsByKey(info, key, 'latest'))[0]
}

function rowsByKey(info: TableInfo, key: Row, freshness: Freshness): Promise<Row[]> {
  const draft = new Draft('select')
  return selectRows(draft, info, { where: keyCondition(draft, info, key) }, freshness)
}

export async function countRows(info: TableInfo, query: unknown = {}): Promise<number> {
  const draft = new Draft('count')
  const where = whereCondition(draft, info, readQuery('count', query, ['where']).where)
  const [row] = await selectRows(draft, info, { fields: TOTAL, where }, 'recent')
  return row!.total as number
}

export async function pageOfRows(info: TableInfo, query: unknown = {}): Promise<Page<Row>> {
  const { where, order, ...bounds } = readQuery('paginate', query, ['where', 'order', 'page', 'limit'])
  const page = bound('page', bounds.page, 1) ?? 1
  const limit = bound('limit', bounds.limit, 1) ?? 20
  const offset = (page - 1) * limit
  const draft = new Draft('select')
  const select = {
    where: whereCondition(draft, info, where),
    order: ordering(draft, info, order),
    limit,
    offset,
  }
  const total = await countRows(info, { where })
  const data = offset < total ? await selectRows(draft, info, select, 'recent') : []
  return { data, total, page, per_page: limit }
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
