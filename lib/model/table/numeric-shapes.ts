import type { Column } from 'drizzle-orm'
import { exclusiveMaximum, exclusiveMinimum, maximum, minimum } from '../../rules/built-in.js'
import { fieldMessage } from '../../rules/default-messages.js'
import { defineRule } from '../../rules/define-rule.js'
import type { Rule } from '../../rules/rule.js'
import type { Shape } from '../../schema/shape/shape.js'
import type { Dialect } from '../drivers/dialect.js'

const BITS: Record<string, number | undefined> = {
  tinyint: 8,
  smallint: 16,
  smallserial: 16,
  mediumint: 24,
  int: 32,
  integer: 32,
  serial: 32,
  bigint: 64,
  bigserial: 64,
}

/** PostgreSQL prints the largest float rounded up, and takes that back. */
const LARGEST_FLOATS: Record<string, number | undefined> = {
  PgReal: 3.4028235e38,
  MySqlFloat: 3.4028234663852886e38,
}

const typeName = (column: Column): string => column.getSQLType().split(/[ (]/)[0]!
const isUnsigned = (column: Column): boolean =>
  column.getSQLType().endsWith('unsigned') || column.columnType === 'MySqlSerial'

function integerRange(column: Column, dialect: Dialect): [bigint, bigint] | undefined {
  const declared = BITS[typeName(column)]
  if (!declared) return undefined
  const size = 2n ** BigInt(dialect === 'SQLite' || column.columnType === 'MySqlSerial' ? 64 : declared)
  return isUnsigned(column) ? [0n, size - 1n] : [-size / 2n, size / 2n - 1n]
}

/** How many digits a decimal column keeps before and after the point, if it has a limit. */
function digits(column: Column, dialect: Dialect): { whole: number; fraction: number } | undefined {
  const fallback = dialect === 'MySQL' && typeName(column) === 'decimal' ? 10 : undefined
  const { precision = fallback, scale = 0 } = column as { precision?: number; scale?: number }
  if (precision === undefined || scale < 0 || scale > precision) return undefined
  return { whole: precision - scale, fraction: scale }
}

export function numberShape(column: Column, dialect: Dialect): Shape {
  if (typeName(column) === 'year') return { kind: 'integer', rules: [minimum(1901), maximum(2155)] }
  const [least, most] = integerRange(column, dialect)?.map(Number) ?? []
  const rules: Rule[] = []
  if (least !== undefined && most !== undefined) {
    if (Number.isSafeInteger(least)) rules.push(minimum(least))
    if (Number.isSafeInteger(most)) rules.push(maximum(most))
    return { kind: 'integer', rules }
  }

  const limit = /numeric|decimal/.test(typeName(column)) ? Number(`1e${digits(column, dialect)?.whole}`) : NaN
  const single = LARGEST_FLOATS[column.columnType]
  if (isUnsigned(column)) rules.push(minimum(0))
  else if (single) rules.push(minimum(-single))
  else if (Number.isFinite(limit)) rules.push(exclusiveMinimum(-limit))
  if (single) rules.push(maximum(single))
  else if (Number.isFinite(limit))
    rules.push(exclusiveMaximum(limit), fitsOnceRounded(digits(column, dialect)!))
  return { kind: 'number', rules }
}

/** The database rounds first, so 999.999 is too large for 999.99. */
function fitsOnceRounded({ whole, fraction }: { whole: number; fraction: number }): Rule {
  const max = `${'9'.repeat(whole) || 0}${fraction > 0 ? '.' : ''}${'9'.repeat(fraction)}`
  const roundsUp = Number(`${max}${fraction > 0 ? '' : '.'}5`)
  return defineRule('between', {
    target: 'number',
    keywords: {},
    exact: false,
    // A larger value has its message from the bound before this one.
    test: (value) => Math.abs(Number(value)) < roundsUp || Math.abs(Number(value)) >= 10 ** whole,
    placeholders: { min: `-${max}`, max },
    template: undefined,
  })
}

export function bigintShape(column: Column, dialect: Dialect): Shape {
  const [min, max] = integerRange(column, dialect) ?? wholeDecimalRange(column, dialect) ?? []
  if (min === undefined || max === undefined) return { kind: 'bigint' }
  // No keyword can bound a number that JSON carries as text.
  const rule = defineRule('between', {
    target: 'number',
    keywords: {},
    exact: false,
    test: (value) => value >= min && value <= max,
    placeholders: { min, max },
    template: undefined,
  })
  return { kind: 'bigint', rules: [rule] }
}

function wholeDecimalRange(column: Column, dialect: Dialect): [bigint, bigint] | undefined {
  // SQLite turns a larger whole number into a float.
  if (column.columnType === 'SQLiteNumericBigInt') return [-(2n ** 63n), 2n ** 63n - 1n]
  const whole = digits(column, dialect)?.whole
  if (whole === undefined) return undefined
  const most = 10n ** BigInt(whole) - 1n
  return [isUnsigned(column) ? 0n : -most, most]
}

/** Refuses digits that the database would round away. */
export function decimalShape(column: Column, dialect: Dialect): Shape {
  const limits = digits(column, dialect)
  const sign = isUnsigned(column) ? '' : '-?'
  const whole = !limits ? '\\d+' : limits.whole === 0 ? '0' : `\\d{1,${limits.whole}}`
  const fraction = !limits ? '\\d+' : limits.fraction === 0 ? '0+' : `\\d{1,${limits.fraction}}0*`
  // SQLite keeps fractions as floats, and the very small and very large come back with an exponent.
  const exponent = dialect === 'SQLite' ? '(?:e[+-]\\d{1,2})?' : ''
  const pattern = `^${sign}${whole}(?:\\.${fraction})?${exponent}$`
  const regex = new RegExp(pattern)
  const name = !limits ? 'decimal' : sign ? 'decimalDigits' : 'unsignedDecimalDigits'
  const rule: Rule = {
    name,
    target: 'string',
    keywords: { pattern },
    exact: true,
    test: (text) => regex.test(text as string),
    message: fieldMessage(name, limits),
  }
  return { kind: 'string', rules: dialect === 'SQLite' ? [rule, keptByFloat] : [rule] }
}

const significant = (text: string): string => text.replace(/e.*|\D/g, '').replace(/^0+|0+$/g, '')

/** SQLite stores a decimal as a float, unless it is a whole number of 64 bits. */
const keptByFloat = defineRule('significantDigits', {
  target: 'string',
  keywords: {},
  exact: false,
  test: (text) =>
    (/^-?\d+$/.test(text) && BigInt.asIntN(64, BigInt(text)) === BigInt(text)) ||
    significant(String(Number(text))) === significant(text),
  placeholders: { max: 15 },
  template: undefined,
})
