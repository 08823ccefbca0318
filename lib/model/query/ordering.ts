import { asc, desc, isSQLWrapper, type SQL } from 'drizzle-orm'
import { InvalidArgumentError } from '../errors.js'
import { columnNamed, type TableInfo } from '../table/table-info.js'
import { isKeyed } from './conditions.js'

/** The primary key comes last, so that ties break the same way on every page. */
export function ordering(info: TableInfo, order: unknown = []): SQL[] {
  return [
    ...[order].flat().flatMap((term) => terms(info, term)),
    ...info.key.map(({ column }) => asc(column)),
  ]
}

function terms(info: TableInfo, term: unknown): SQL[] {
  if (typeof term === 'string') {
    const [, name = term, direction = 'asc'] = term.match(/^(.*) (asc|desc)$/i) ?? []
    return [by(info, name, direction)]
  }
  if (isSQLWrapper(term)) return [term.getSQL()]
  if (isKeyed(term)) return Object.entries(term).map(([name, direction]) => by(info, name, direction))
  throw new InvalidArgumentError(
    `"order" must be like 'name desc', { name: 'desc' }, Drizzle SQL, or a list of those`,
  )
}

function by(info: TableInfo, name: string, direction: unknown): SQL {
  const { column } = columnNamed(info, name, '"order"')
  if (typeof direction !== 'string' || !/^(asc|desc)$/i.test(direction)) {
    throw new InvalidArgumentError(`The order of "${name}" must be 'asc' or 'desc'`)
  }
  return direction.toLowerCase() === 'asc' ? asc(column) : desc(column)
}
