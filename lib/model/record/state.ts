import { isDeepStrictEqual } from 'node:util'
import type { Message } from '../../validation/message.js'
import { Messages } from '../../validation/messages.js'
import type { ColumnInfo, Row, TableInfo } from '../table/table-info.js'

export interface RecordState {
  readonly record: Row
  readonly info: TableInfo
  /** The row when it was last read or written. A new record has none. */
  stored?: { key: Row; values: Row }
  messages: Messages
  busy: boolean
  /** Calls of `validate` during this write, which count even if nobody awaits them. */
  validations: Promise<unknown>[]
  /** What each `Uniqueness` that passed would have said, in case another writer comes first. */
  uniqueMessages: { columns: string[]; message: Message }[]
}

export const states = new WeakMap<object, RecordState>()

export function newState(record: object, info: TableInfo): RecordState {
  return {
    record: record as Row,
    info,
    messages: new Messages(),
    busy: false,
    validations: [],
    uniqueMessages: [],
  }
}

/** The columns that differ from the stored row, or all that are set on a new record. */
export function changes({ record, info, stored }: RecordState): Row {
  const changed: Row = {}
  for (const column of info.columns.values()) {
    const value = record[column.name]
    if (value === undefined) continue
    if (stored && isDeepStrictEqual(comparable(column, value), stored.values[column.name])) continue
    changed[column.name] = value
  }
  return changed
}

export function currentValues({ record, info }: RecordState): Row {
  return Object.fromEntries([...info.columns.keys()].map((name) => [name, record[name]]))
}

export function remember(state: RecordState, row: Row): void {
  const values: Row = {}
  const key: Row = {}
  for (const column of state.info.columns.values())
    values[column.name] = copy(comparable(column, row[column.name]))
  for (const { name, column } of state.info.key)
    key[name] = column.dataType === 'custom' ? row[name] : values[name]
  state.stored = { key, values }
}

/**
 * Takes a row into the record, except for columns that no longer hold what is in `expected`, having been
 * assigned while the statement ran. Returns a function that undoes it.
 */
export function adopt(state: RecordState, row: Row, expected: Row): () => void {
  const { record, info, stored } = state
  // An equal value stays, so that a reference to an array or object in it remains live.
  const replaced = [...info.columns.keys()].filter(
    (name) => Object.is(record[name], expected[name]) && !isDeepStrictEqual(record[name], row[name]),
  )
  remember(state, row)
  for (const name of replaced) record[name] = row[name]
  return () => {
    state.stored = stored
    for (const name of replaced) if (Object.is(record[name], row[name])) record[name] = expected[name]
  }
}

/** A custom column's value may be of any class, so only its driver's form can be copied and compared. */
function comparable({ column }: ColumnInfo, value: unknown): unknown {
  const { baseColumn = column } = column as { baseColumn?: typeof column }
  return baseColumn.dataType === 'custom' && value !== null ? column.mapToDriverValue(value) : value
}

/** Copies what can be changed in place. Anything else is kept, such as SQL from a custom column. */
export function copy(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value
  if (value instanceof Date) return new Date(value)
  if (Buffer.isBuffer(value)) return Buffer.from(value)
  if (Array.isArray(value)) return value.map(copy)
  if (Object.getPrototypeOf(value) !== Object.prototype) return value
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, copy(member)]))
}
