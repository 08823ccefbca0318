import { getTableColumns, is, SQL, type Column, type Table } from 'drizzle-orm'
import type { Shape } from '../../schema/shape/shape.js'
import { InvalidArgumentError, InvalidModelError, UnknownColumnError } from '../errors.js'
import { columnShape } from './column-shape.js'
import { tableConfig, type Dialect, type TableConfig } from '../drivers/dialect.js'
import { readDatesExactly } from '../drizzle-internals/exact-dates.js'

/** Column values by property name. */
export type Row = Record<string, unknown>

export interface ColumnInfo {
  /** The property name, which may differ from the name in the database. */
  name: string
  /** Its place among the table's columns. */
  index: number
  column: Column
  dialect: Dialect
  /** Its values other than null. */
  shape: Shape
  nullable: boolean
  /** An insert may leave it out and still get a value. */
  defaulted: boolean
  /** Clients do not choose its value. */
  generated: boolean
  /** The database refuses any value for it. */
  computed: boolean
  hidden: boolean
  /** The target of its virtual foreign key. */
  parent?: () => unknown
}

export interface TableInfo extends TableConfig {
  table: Table
  columns: Map<string, ColumnInfo>
  key: ColumnInfo[]
  hidden: ColumnInfo[]
  /** The columns whose values can be changed in place. */
  changeable: ColumnInfo[]
}

export interface TableOptions {
  hidden?: readonly string[]
  belongsTo?: Record<string, (() => unknown) | undefined>
}

const PRIMITIVES = ['string', 'number', 'bigint', 'boolean']

export function readTable(table: Table, options: TableOptions): TableInfo {
  const config = tableConfig(table)
  if (!config)
    throw new InvalidArgumentError('Model() takes the result of pgTable, mysqlTable or sqliteTable')

  const declared = Object.entries(getTableColumns(table))
  const keyNames =
    config.primaryKeys[0]?.columns.map(({ name }) => name) ??
    declared.filter(([, column]) => column.primary).map(([, column]) => column.name)
  if (keyNames.length === 0)
    throw new InvalidModelError(config.name, 'needs a primary key to tell rows apart')

  const columns = declared.map(([name, column], index): ColumnInfo => {
    readDatesExactly(column)
    const parent = options.belongsTo?.[name]
    const inKey = keyNames.includes(column.name)
    const computed = column.generated !== undefined || column.generatedIdentity?.type === 'always'
    // SQLite numbers every integer key by itself, even one that must repeat another table's key.
    const repeatsOtherKey = () => inKey && (parent !== undefined || isForeignKey(config, column))
    const defaulted = () => computed || isCounter(column) || (column.hasDefault && !repeatsOtherKey())
    return {
      name,
      index,
      column,
      dialect: config.dialect,
      shape: columnShape(column, config.dialect),
      nullable: !column.notNull && !inKey,
      // Read late, because a foreign key may name a table that is declared further down.
      get defaulted() {
        return defaulted()
      },
      get generated() {
        return (
          computed || isCounter(column) || (inKey && defaulted() && constantDefault(column) === undefined)
        )
      },
      computed,
      hidden: options.hidden?.includes(name) ?? false,
      parent,
    }
  })

  return {
    ...config,
    table,
    columns: new Map(columns.map((info) => [info.name, info])),
    key: keyNames.flatMap((name) => columns.filter(({ column }) => column.name === name)),
    hidden: columns.filter(({ hidden }) => hidden),
    changeable: columns.filter(({ column }) => !PRIMITIVES.includes(column.dataType)),
  }
}

export function columnNamed(info: TableInfo, name: string, place: string): ColumnInfo {
  const column = info.columns.get(name)
  if (!column) throw new UnknownColumnError(info.name, name, place, [...info.columns.keys()].join(', '))
  return column
}

export function constantDefault(column: Column): unknown {
  return is(column.default, SQL) ? undefined : column.default
}

/** Whether it is JSON, or an array of that. A point as an object only has JSON's `dataType`. */
export function holdsJson(column: Column): boolean {
  const { baseColumn } = column as { baseColumn?: Column }
  return baseColumn ? holdsJson(baseColumn) : column.dataType === 'json' && /Jsonb?$/.test(column.columnType)
}

export function isCounter(column: Column): boolean {
  return (
    column.getSQLType().endsWith('serial') ||
    column.generatedIdentity !== undefined ||
    ('autoIncrement' in column && column.autoIncrement === true)
  )
}

function isForeignKey(config: TableConfig, column: Column): boolean {
  return config.foreignKeys.some((key) => key.reference().columns.some(({ name }) => name === column.name))
}
