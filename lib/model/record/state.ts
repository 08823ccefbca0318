import { isDeepStrictEqual } from 'node:util'
import type { Message } from '../../validation/message.js'
import { Messages } from '../../validation/messages.js'
import type { ColumnInfo, Row, TableInfo } from '../table/table-info.js'

const noColumns: readonly string[] = []

export class RecordState {
  /** The row when it was last read or written, in a form that can be compared. A new record has none. */
  stored: Row | undefined = undefined
  /** Where `stored` has a custom column of the key in its driver's form, the row as it was read. */
  keySource: Row | undefined = undefined
  /** The columns that the last save wrote. There are none if it failed, or was rolled back. */
  updated: readonly string[] = noColumns
  /** The write under way. */
  writing: WriteInProgress | undefined = undefined
  #messages: Messages | undefined

  constructor(
    readonly record: Row,
    readonly info: TableInfo,
  ) {}

  get messages(): Messages {
    return (this.#messages ??= new Messages())
  }

  get isRefused(): boolean {
    return this.#messages !== undefined && this.#messages.length > 0
  }

  forgetMessages(): void {
    this.#messages = undefined
  }
}

export interface WriteInProgress {
  /** Calls of `validate`, which count even if nobody awaits them. */
  validations: Promise<unknown>[]
  /** What each `Uniqueness` that passed would have said, in case another writer comes first. */
  uniqueMessages: { columns: string[]; message: Message }[]
  /** The columns that it has written, once the database has accepted them. */
  written: readonly string[]
}

export function storedKey({ info, stored, keySource }: RecordState): Row | undefined {
  if (!stored) return undefined
  const key: Row = {}
  for (const { name, column } of info.key)
    key[name] = (column.dataType === 'custom' ? keySource! : stored)[name]
  return key
}

/** The columns that differ from the stored row, or all that are set on a new record. */
export function changes(state: RecordState): Row {
  const changed: Row = {}
  for (const column of state.info.columns.values())
    if (isChanged(state, column)) changed[column.name] = state.record[column.name]
  return changed
}

export function isChanged({ record, stored }: RecordState, column: ColumnInfo): boolean {
  const value = record[column.name]
  if (value === undefined) return false
  return !stored || !isDeepStrictEqual(comparable(column, value), stored[column.name])
}

export function currentValues({ record, info }: RecordState): Row {
  const values: Row = {}
  for (const name of info.columns.keys()) values[name] = record[name]
  return values
}

/** Keeps a row that nobody else holds. Only values that can change in place need a copy. */
export function remember(state: RecordState, row: Row): void {
  const { changeable } = state.info
  const stored = changeable.length > 0 ? { ...row } : row
  for (const column of changeable) stored[column.name] = copy(comparable(column, row[column.name]))
  state.stored = stored
  state.keySource = row
}

/**
 * Takes a row into the record, except for columns that no longer hold what is in `expected`, having been
 * assigned while the statement ran. Returns a function that undoes it.
 */
export function adopt(state: RecordState, row: Row, expected: Row): () => void {
  const { record, info, stored, keySource } = state
  // An equal value stays, so that a reference to an array or object in it remains live.
  const replaced = [...info.columns.keys()].filter(
    (name) => Object.is(record[name], expected[name]) && !isDeepStrictEqual(record[name], row[name]),
  )
  remember(state, row)
  for (const name of replaced) record[name] = row[name]
  return () => {
    Object.assign(state, { stored, keySource })
    for (const name of replaced) if (Object.is(record[name], row[name])) record[name] = expected[name]
  }
}

/** Like `adopt`, for the row that a save has written. `sent` has the columns that it wrote. */
export function adoptSaved(state: RecordState, row: Row, expected: Row, sent: Row): () => void {
  const writing = state.writing!
  const undo = adopt(state, row, expected)
  writing.written = Object.keys(sent)
  return () => {
    undo()
    writing.written = noColumns
    state.updated = noColumns
  }
}

/** A custom column's value may be of any class, so only its driver's form can be copied and compared. */
function comparable({ column }: ColumnInfo, value: unknown): unknown {
  const { baseColumn = column } = column as { baseColumn?: typeof column }
  return baseColumn.dataType === 'custom' && value != null ? column.mapToDriverValue(value) : value
}

/** Copies what can be changed in place. Anything else is kept, such as SQL from a custom column. */
export function copy(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value
  if (value instanceof Date) return new Date(value.getTime())
  if (Buffer.isBuffer(value)) return Buffer.from(value)
  if (value instanceof Uint8Array) return value.slice()
  if (Array.isArray(value)) return value.map(copy)
  if (Object.getPrototypeOf(value) !== Object.prototype) return value
  // A spread, unlike an assignment, makes "__proto__" an own key.
  const copied: Row = { ...value }
  for (const key in copied) if (typeof copied[key] === 'object') copied[key] = copy(copied[key])
  return copied
}
