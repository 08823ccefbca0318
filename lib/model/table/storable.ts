import { type FieldMessage, fieldMessage } from '../../rules/default-messages.js'
import type { Dialect } from '../drivers/dialect.js'
import type { ColumnInfo } from './table-info.js'

/** UTF-8 has no lone surrogates. PostgreSQL refuses NUL, and libsql cuts the text off there. */
export function textIssue(text: string, dialect: Dialect): FieldMessage | undefined {
  const unfit = /\p{Surrogate}/u.test(text) || (dialect !== 'MySQL' && text.includes('\0'))
  return unfit ? fieldMessage('unstorableText') : undefined
}

/** As text, a year needs four digits, and there is no year 0. */
export function dateIssue(date: Date, dialect: Dialect): FieldMessage | undefined {
  const year = date.getUTCFullYear()
  if (Number.isNaN(year)) return fieldMessage('format', { format: 'date' })
  if (dialect === 'SQLite' || (year >= 1 && year <= 9999)) return undefined
  return fieldMessage('between', { min: '0001-01-01', max: '9999-12-31' })
}

/** Finds what `JSON.stringify` would throw on, or lose without a word. */
export function jsonIssue(json: unknown, { column, dialect }: ColumnInfo): FieldMessage | undefined {
  const isBinary = column.getSQLType().startsWith('jsonb')
  let issue: FieldMessage | undefined
  const notJson = fieldMessage('json')
  try {
    JSON.stringify(json, (key, value: unknown) => {
      const lost =
        typeof value === 'function' ||
        typeof value === 'symbol' ||
        (typeof value === 'number' && !Number.isFinite(value)) ||
        value instanceof Map ||
        value instanceof Set
      if (lost) issue ??= notJson
      // Only jsonb decodes the escapes in its strings.
      for (const text of isBinary ? [key, value] : []) {
        if (typeof text === 'string') issue ??= textIssue(text, dialect)
      }
      return value
    })
  } catch {
    return notJson
  }
  return issue
}
