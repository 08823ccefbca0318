import { isIP } from 'node:net'
import type { Column } from 'drizzle-orm'
import { maxLength } from '../../rules/built-in.js'
import { fieldMessage } from '../../rules/default-messages.js'
import { defineRule } from '../../rules/define-rule.js'
import { formats } from '../../rules/formats.js'
import type { Rule } from '../../rules/rule.js'
import type { Shape } from '../../schema/shape/shape.js'
import type { Dialect } from '../drivers/dialect.js'

const DATE = '\\d{4}-\\d{2}-\\d{2}'
const FRACTION = '(?:\\.\\d{1,6})?'
const TIME = `(?:[01]\\d|2[0-3]):[0-5]\\d(?::[0-5]\\d${FRACTION})?`
const ZONE = '(?:Z|[+-](?:0\\d|1[0-5])(?::[0-5]\\d){0,2})?'
const UUID = '[0-9a-fA-F]{8}(?:-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}'

const TEXT_BYTES: Record<string, number | undefined> = { tinytext: 255, text: 65_535, mediumtext: 16_777_215 }

// PostgreSQL has no year 0.
const startsWithDate = (text: string): boolean => formats.date!(text.slice(0, 10)) && !text.startsWith('0000')

export function textShape(column: Column, dialect: Dialect): Shape {
  const rule = syntaxRule(column) ?? lengthRule(column, dialect)
  return rule ? { kind: 'string', rules: [rule] } : { kind: 'string' }
}

/** Times in string mode are the database's own text, which is not RFC 3339. */
function syntaxRule(column: Column): Rule | undefined {
  const { withTimezone } = column as { withTimezone?: boolean }
  switch (column.columnType) {
    case 'PgUUID':
      return syntax('uuid', UUID, { format: 'uuid' })
    case 'PgDateString':
    case 'MySqlDateString':
      return syntax('date', DATE, { format: 'date' }, startsWithDate)
    // Without a time zone, PostgreSQL would drop an offset unread.
    case 'PgTimestampString':
      return syntax('timestamp', `${DATE}[ T]${TIME}${withTimezone ? ZONE : 'Z?'}`, {}, startsWithDate)
    case 'MySqlTimestampString':
    case 'MySqlDateTimeString':
      return syntax('timestamp', `${DATE}[ T]${TIME}`, {}, startsWithDate)
    case 'PgTime':
      return syntax('time', `(?:${TIME}|24:00:00)${withTimezone ? ZONE : ''}`)
    case 'MySqlTime':
      return syntax('time', `-?\\d{2,3}:[0-5]\\d(?::[0-5]\\d${FRACTION})?`)
    case 'PgBinaryVector':
      return syntax('bit string', `[01]{${(column as { dimensions?: number }).dimensions}}`)
    case 'PgInet':
    case 'PgCidr':
      return defineRule('ip', {
        target: 'string',
        keywords: {},
        exact: false,
        test: isNetwork,
        template: undefined,
      })
    default:
      return undefined
  }
}

function syntax(format: string, source: string, keywords = {}, holds?: (text: string) => boolean): Rule {
  const pattern = `^${source}$`
  const regex = new RegExp(pattern)
  return defineRule('format', {
    target: 'string',
    keywords: { ...keywords, pattern },
    exact: !holds,
    test: (text) => regex.test(text) && (holds?.(text) ?? true),
    placeholders: { format },
    template: undefined,
  })
}

function isNetwork(text: string): boolean {
  const [, address = '', prefix = '0'] = text.match(/^([\da-f.:]+)(?:\/(\d{1,3}))?$/i) ?? []
  const version = isIP(address)
  return version !== 0 && Number(prefix) <= (version === 4 ? 32 : 128)
}

function lengthRule(column: Column, dialect: Dialect): Rule | undefined {
  const type = column.getSQLType()
  const { length = type === 'char' || type === 'binary' ? 1 : undefined } = column as { length?: number }
  const max = dialect === 'MySQL' ? (type.includes('binary') ? length : TEXT_BYTES[type]) : undefined
  if (max === undefined) return length ? maxLength(length) : undefined
  return {
    name: 'maxBytes',
    target: 'string',
    keywords: { maxLength: max },
    exact: false,
    test: (text) => Buffer.byteLength(text as string) <= max,
    message: fieldMessage('maxBytes', { max }),
  }
}
