import { formatMessage } from '../../rules/default-messages.js'
import type { Shape } from '../../schema/shape/shape.js'
import type { Dialect } from './dialect.js'
import { dateFlaw, jsonFlaw, textFlaw } from './storable.js'
import type { ColumnInfo, Row } from './table-info.js'

export interface Flaw {
  message: string
  /** The value is not even of the column's JavaScript type. */
  wrongType?: true
}

type Purpose = 'write' | 'lookup'

const isNumber = (value: unknown): boolean => typeof value === 'number'
const isString = (value: unknown): boolean => typeof value === 'string'

const TYPES: Partial<Record<Shape['kind'], [name: string, test: (value: unknown) => boolean]>> = {
  string: ['string', isString],
  enum: ['string', isString],
  number: ['number', isNumber],
  integer: ['integer', isNumber],
  bigint: ['bigint', (value) => typeof value === 'bigint'],
  boolean: ['boolean', (value) => typeof value === 'boolean'],
  date: ['Date', (value) => value instanceof Date],
  bytes: ['Buffer', (value) => value instanceof Uint8Array],
  array: ['array', Array.isArray],
  tuple: ['array', Array.isArray],
  object: ['object', (value) => typeof value === 'object' && value !== null],
}

/** Why a column cannot hold a value other than null. */
export function findFlaw(info: ColumnInfo, value: unknown, purpose: Purpose = 'write'): Flaw | undefined {
  if (info.shape.kind === 'unknown' && info.column.dataType === 'json') {
    const message = jsonFlaw(value, info)
    return message ? { message } : undefined
  }
  return judge(info.shape, value, info.name)

  function judge(shape: Shape, value: unknown, field: string): Flaw | undefined {
    const [type, hasType] = TYPES[shape.kind] ?? []
    if (hasType && !hasType(value))
      return { message: formatMessage('type', { field, type }), wrongType: true }

    const text = typeof value === 'string' ? textFlaw(value, field, info.dialect) : undefined
    const message = text ?? rangeFlaw(shape, value, field, info.dialect)
    if (message) return { message }

    // SQLite does not enforce lengths, so a longer text may well be stored.
    const rules = shape.rules?.filter(({ name }) => purpose === 'write' || name !== 'maxLength')
    const broken = rules?.find((rule) => !rule.test(value))
    if (broken) return { message: broken.message(field) }

    for (const [member, item, path] of members(shape, value)) {
      const flaw = judge(member, item, field + path)
      if (flaw) return flaw
    }
    return undefined
  }
}

function rangeFlaw(shape: Shape, value: unknown, field: string, dialect: Dialect): string | undefined {
  switch (shape.kind) {
    case 'integer':
      if (!Number.isInteger(value)) return formatMessage('type', { field, type: 'integer' })
      return Number.isSafeInteger(value) ? undefined : formatMessage('safeInteger', { field })
    case 'number':
      return Number.isFinite(value) ? undefined : formatMessage('type', { field, type: 'number' })
    case 'date':
      return dateFlaw(value as Date, field, dialect)
    case 'enum':
      return shape.values.includes(value as string)
        ? undefined
        : formatMessage('oneOf', { field, domain: shape.values })
    case 'tuple':
      return (value as unknown[]).length > shape.required
        ? formatMessage('maxItems', { field, max: shape.required })
        : undefined
    default:
      return undefined
  }
}

function members(shape: Shape, value: unknown): [Shape, unknown, path: string][] {
  const list = value as unknown[]
  if (shape.kind === 'array') return Array.from(list, (item, index) => [shape.items, item, `[${index}]`])
  if (shape.kind === 'tuple') return shape.items.map((item, index) => [item, list[index], `[${index}]`])
  if (shape.kind !== 'object') return []
  return shape.fields.map((field) => [field.shape, (value as Row)[field.name], `.${field.name}`])
}
