import { asc, desc, isSQLWrapper } from 'drizzle-orm'
import { InvalidArgumentError } from '../errors.js'
import { columnNamed, type TableInfo } from '../table/table-info.js'
import { isKeyed } from './conditions.js'
import type { Draft, SqlPart } from './draft.js'

/** The primary key comes last, so that ties break the same way on every page. */
export function ordering(draft: Draft, info: TableInfo, order: unknown = []): SqlPart[] {
  draft.note('order')
  return [
    ...[order].flat().flatMap((term) => terms(draft, info, term)),
    ...info.key.map(
      ({ column }) =>
        () =>
          asc(column),
    ),
  ]
}

function terms(draft: Draft, info: TableInfo, term: unknown): SqlPart[] {
  if (typeof term === 'string') {
    const [, name = term, direction = 'asc'] = term.match(/^(.*) (asc|desc)$/i) ?? []
    return [by(draft, info, name, direction)]
  }
  if (isSQLWrapper(term)) return [draft.verbatim(term.getSQL())]
  if (isKeyed(term)) return Object.entries(term).map(([name, direction]) => by(draft, info, name, direction))
  throw new InvalidArgumentError(
    `"order" must be like 'name desc', { name: 'desc' }, Drizzle SQL, or a list of those`,
  )
}

function by(draft: Draft, info: TableInfo, name: string, direction: unknown): SqlPart {
  const { column, index } = columnNamed(info, name, '"order"')
  if (typeof direction !== 'string' || !/^(asc|desc)$/i.test(direction)) {
    throw new InvalidArgumentError(`The order of "${name}" must be 'asc' or 'desc'`)
  }
  const ascends = direction.toLowerCase() === 'asc'
  draft.note(ascends ? `asc${index}` : `desc${index}`)
  return () => (ascends ? asc(column) : desc(column))
}
