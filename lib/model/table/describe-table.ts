import type { ModelDescription } from '../../schema/shape/model-description.js'
import type { Field, Notes, Shape } from '../../schema/shape/shape.js'
import { constantDefault, holdsJson, type ColumnInfo, type TableInfo } from './table-info.js'

export function describeTable(info: TableInfo): ModelDescription {
  const columns = [...info.columns.values()]
  const visible = columns.filter(({ hidden }) => !hidden)
  return {
    output: visible.map((column) => field(column, 'required')),
    input: visible
      .filter(({ generated }) => !generated)
      .map((column) => field(column, column.defaulted || column.nullable ? 'omit' : 'required')),
    hidden: columns.filter(({ hidden }) => hidden).map(({ name }) => name),
    json: columns.filter(({ column }) => holdsJson(column)).map(({ name }) => name),
    defaulted: columns.filter(({ defaulted }) => defaulted).map(({ name }) => name),
  }
}

function field({ name, column, shape, nullable, generated }: ColumnInfo, absent: Field['absent']): Field {
  const notes: Notes = {}
  const fallback = constantDefault(column)
  if (generated) notes.readOnly = true
  if (fallback !== undefined) notes.default = jsonForm(fallback)
  return {
    name,
    shape: nullable ? orNull(shape) : shape,
    absent,
    ...(Object.keys(notes).length > 0 && { notes }),
  }
}

function orNull(shape: Shape): Shape {
  return shape.kind === 'unknown' ? shape : { kind: 'union', members: [shape, { kind: 'null' }] }
}

function jsonForm(value: unknown): unknown {
  if (typeof value === 'bigint') return String(value)
  if (value instanceof Date) return value.toISOString()
  if (Buffer.isBuffer(value)) return value.toString('base64')
  return Array.isArray(value) ? value.map(jsonForm) : value
}
