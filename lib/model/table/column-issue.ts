import { type FieldMessage, fieldMessage } from '../../rules/default-messages.js'
import { cheapestFirst } from '../../rules/rule-cost.js'
import type { Shape } from '../../schema/shape/shape.js'
import type { Dialect } from '../drivers/dialect.js'
import { dateIssue, jsonIssue, textIssue } from './storable.js'
import { holdsJson, type ColumnInfo, type Row } from './table-info.js'

export interface ColumnIssue {
  message: FieldMessage
  /** The column's name, or the way to a part of its value, such as `tags[0]`. */
  label: string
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
export function findColumnIssue(
  info: ColumnInfo,
  value: unknown,
  purpose: Purpose = 'write',
): ColumnIssue | undefined {
  const message = holdsJson(info.column) ? jsonIssue(value, info) : undefined
  if (message) return { message, label: info.name }
  return findShapeIssue(info.shape, value, info.name, info.dialect, purpose)
}

function findShapeIssue(
  shape: Shape,
  value: unknown,
  field: string,
  dialect: Dialect,
  purpose: Purpose,
): ColumnIssue | undefined {
  const type = TYPES[shape.kind]
  if (type && !type[1](value))
    return { message: fieldMessage('type', { type: type[0] }), label: field, wrongType: true }

  const text = typeof value === 'string' ? textIssue(value, dialect) : undefined
  const message = text ?? rangeIssue(shape, value, dialect)
  if (message) return { message, label: field }

  for (const rule of cheapestFirst(shape.rules ?? [])) {
    // SQLite does not enforce lengths, so a longer text may well be stored.
    if (purpose === 'lookup' && rule.name === 'maxLength') continue
    if (!rule.test(value)) return { message: rule.message, label: field }
  }
  if (typeof value !== 'object') return undefined
  for (const [member, item, path] of members(shape, value)) {
    const issue = findShapeIssue(member, item, field + path, dialect, purpose)
    if (issue) return issue
  }
  return undefined
}

function rangeIssue(shape: Shape, value: unknown, dialect: Dialect): FieldMessage | undefined {
  switch (shape.kind) {
    case 'integer':
      if (!Number.isInteger(value)) return fieldMessage('type', { type: 'integer' })
      return Number.isSafeInteger(value) ? undefined : fieldMessage('safeInteger')
    case 'number':
      return Number.isFinite(value) ? undefined : fieldMessage('type', { type: 'number' })
    case 'date':
      return dateIssue(value as Date, dialect)
    case 'enum':
      return shape.values.includes(value as string)
        ? undefined
        : fieldMessage('oneOf', { domain: shape.values })
    case 'tuple':
      return (value as unknown[]).length > shape.required
        ? fieldMessage('maxItems', { max: shape.required })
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
