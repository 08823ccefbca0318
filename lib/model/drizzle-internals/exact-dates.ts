import type { Column } from 'drizzle-orm'
import { sharedByCopies } from '../../copies/shared-by-copies.js'
import { canReplace } from './can-replace.js'

const POSTGRES_MOMENT =
  /^(\d{4,})-(\d\d)-(\d\d)(?:[ T](\d\d):(\d\d):(\d\d)(?:\.(\d{1,3})\d*)?)?(?:([+-])(\d\d)(?::(\d\d))?(?::(\d\d))?)?( BC)?$/

/** The columns that could not be mended. */
export const inexactColumns = sharedByCopies('inexactColumns', () => new Set<Column>())

/**
 * Drizzle hands PostgreSQL's text to `new Date`, which takes the year 1 for 2001 and fails on an offset with
 * seconds, as zones had before 1900. The column itself is mended, so Drizzle's own queries read it right too.
 */
export function readDatesExactly(column: Column): void {
  const item = itemColumnOf(column)
  if (item.columnType !== 'PgTimestamp' && item.columnType !== 'PgDate') return
  if (!canReplace(item, ['mapFromDriverValue'])) return void inexactColumns.add(column)
  const original = item.mapFromDriverValue
  item.mapFromDriverValue = (value) =>
    (isModern(value) ? undefined : parseMoment(value)) ?? original.call(item, value)
}

/** The column itself, unless it is an array. */
function itemColumnOf(column: Column): Column {
  const { baseColumn } = column as { baseColumn?: Column }
  return baseColumn ? itemColumnOf(baseColumn) : column
}

/** Drizzle reads these right, and faster. */
const isModern = (text: unknown): boolean =>
  typeof text === 'string' && text[0] === '2' && text[4] === '-' && !text.endsWith('BC')

function parseMoment(text: unknown): Date | undefined {
  const match = typeof text === 'string' ? POSTGRES_MOMENT.exec(text) : null
  if (!match) return undefined
  const part = (index: number): number => Number(match[index] ?? 0)
  const offset = (match[8] === '-' ? -1 : 1) * (part(9) * 3600 + part(10) * 60 + part(11))
  const milliseconds = Number((match[7] ?? '').padEnd(3, '0'))
  const date = new Date(0)
  date.setUTCFullYear(match[12] ? 1 - part(1) : part(1), part(2) - 1, part(3))
  date.setUTCHours(part(4), part(5), part(6) - offset, milliseconds)
  return date
}
