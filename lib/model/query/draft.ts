import { is, sql, SQL } from 'drizzle-orm'
import type { ColumnInfo } from '../table/table-info.js'
import { parameter } from './selection.js'

/** A piece of a statement, which is only built if no statement of the same shape is cached. */
export type SqlPart = () => SQL

/**
 * Collects a statement's values, and a `shape`: a short text that stands for its SQL, such as `select is0 order limit`.
 * Building SQL costs more than all else in a query, so it is cached by that text.
 */
export class Draft {
  /** In the driver's form. */
  readonly values: unknown[] = []
  /** The column of each value that has one. */
  readonly columns: ColumnInfo[] = []
  /** Equal for statements with equal SQL. Undefined if the statement has SQL of the caller's. */
  shape: string | undefined
  /** Whether parts are being built for the cache. */
  withPlaceholders = false

  constructor(kind: string) {
    this.shape = kind
  }

  /** Everything that decides the text of the statement must be noted. */
  note(word: string | number): void {
    if (this.shape !== undefined) this.shape += ` ${word}`
  }

  verbatim(given: SQL): SqlPart {
    this.shape = undefined
    return () => given
  }

  bind(info: ColumnInfo, given: unknown): SqlPart {
    const value = parameter(info, given)
    if (is(value, SQL)) return this.verbatim(value)
    const sent = value === null ? null : info.column.mapToDriverValue(value)
    if (is(sent, SQL)) return this.verbatim(sent)
    const index = this.values.push(sent) - 1
    this.columns[index] = info
    return () =>
      sql`${this.withPlaceholders ? sql.placeholder(String(index)) : sql.param(value, info.column)}`
  }

  /** For a value that belongs to no column. */
  bindPlain<Value>(value: Value): () => Value {
    const index = this.values.push(value) - 1
    return () => (this.withPlaceholders ? (sql.placeholder(String(index)) as Value) : value)
  }
}
