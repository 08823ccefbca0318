import { is, SQL } from 'drizzle-orm'
import type { TableInfo } from '../table/table-info.js'
import type { ConstraintViolation } from './constraint-violation.js'

/** The properties that a constraint violation is about, as far as the error and the table's declaration tell. */
export function constraintColumns(
  info: TableInfo,
  { kind, columns, constraint }: ConstraintViolation,
): string[] {
  const named = columns.map((name) => property(info, name))
  if (named.length > 0 && named.every((name) => name !== undefined)) return named
  if (constraint === undefined) return []
  if (constraint === 'PRIMARY') return info.key.map(({ name }) => name)

  const uniques = [
    ...[...info.columns.values()].map(({ column }) => ({
      name: column.uniqueName,
      parts: column.isUnique ? [column] : [],
    })),
    ...info.uniqueConstraints.map((unique) => ({ name: unique.getName(), parts: unique.columns })),
    ...info.indexes.map(({ config }) => ({ name: config.name, parts: config.unique ? config.columns : [] })),
  ]
  const declared = (
    kind === 'unique' ? uniques : info.checks.map(({ name, value }) => ({ name, parts: [value] }))
  )
    .map(({ name, parts }) => ({
      name,
      columns: [...new Set(parts.flatMap((part) => properties(info, part)))],
    }))
    .filter((each) => each.columns.length > 0)
  const match = declared.find(({ name }) => name === constraint)
  if (match) return match.columns

  // MySQL calls a key that was given no name after its first column.
  const first = kind === 'unique' ? property(info, constraint) : undefined
  if (first === undefined) return []
  return declared.find((each) => each.columns[0] === first)?.columns ?? [first]
}

function properties(info: TableInfo, part: unknown): string[] {
  if (is(part, SQL)) return part.queryChunks.flatMap((chunk) => properties(info, chunk))
  const name = (part as { name?: unknown } | null)?.name
  const found = typeof name === 'string' ? property(info, name) : undefined
  return found === undefined ? [] : [found]
}

/** Drizzle's `casing` option may have turned `ownerId` into `owner_id`. */
export function property(info: TableInfo, databaseName: string): string | undefined {
  const bare = (name: string): string => name.replaceAll('_', '').toLowerCase()
  const columns = [...info.columns.values()]
  const exact = columns.find(({ column }) => column.name === databaseName)
  return (exact ?? columns.find(({ column }) => bare(column.name) === bare(databaseName)))?.name
}
