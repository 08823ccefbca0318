import type { Column } from 'drizzle-orm'
import { maxItems, minItems } from '../../rules/built-in.js'
import type { Shape } from '../../schema/shape/shape.js'
import type { Dialect } from '../drivers/dialect.js'
import { bigintShape, decimalShape, numberShape } from './numeric-shapes.js'
import { textShape } from './text-shapes.js'

const NUMBER: Shape = { kind: 'number' }

/** The values other than null that a column holds, in the form that Drizzle gives them. */
export function columnShape(column: Column, dialect: Dialect): Shape {
  const [first, ...others] = column.enumValues ?? []
  if (first !== undefined && column.dataType === 'string') return { kind: 'enum', values: [first, ...others] }

  switch (column.dataType) {
    case 'string':
      return /^(numeric|decimal)/.test(column.getSQLType())
        ? decimalShape(column, dialect)
        : textShape(column, dialect)
    case 'number':
      return numberShape(column, dialect)
    case 'bigint':
      return bigintShape(column, dialect)
    case 'boolean':
    case 'date':
      return { kind: column.dataType }
    case 'buffer':
      return { kind: 'bytes' }
    default:
      return structuredShape(column, dialect)
  }
}

function structuredShape(column: Column, dialect: Dialect): Shape {
  const { baseColumn, dimensions } = column as { baseColumn?: Column; dimensions?: number }
  // PostgreSQL ignores the declared size of an array.
  if (baseColumn) return { kind: 'array', items: columnShape(baseColumn, dialect) }
  if (dimensions && column.dataType === 'array') {
    return { kind: 'array', items: NUMBER, rules: [minItems(dimensions), maxItems(dimensions)] }
  }
  switch (column.columnType) {
    case 'PgPointTuple':
    case 'PgGeometry':
      return { kind: 'tuple', items: [NUMBER, NUMBER], required: 2 }
    case 'PgLine':
      return { kind: 'tuple', items: [NUMBER, NUMBER, NUMBER], required: 3 }
    case 'PgPointObject':
    case 'PgGeometryObject':
      return coordinates('x', 'y')
    case 'PgLineABC':
      return coordinates('a', 'b', 'c')
    default:
      return { kind: 'unknown' }
  }
}

function coordinates(...names: string[]): Shape {
  return { kind: 'object', fields: names.map((name) => ({ name, shape: NUMBER, absent: 'required' })) }
}
