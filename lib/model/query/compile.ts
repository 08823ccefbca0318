import { is, Placeholder, SQL, type Column, type Query } from 'drizzle-orm'
import { casingOf, decoderOf } from '../drizzle-internals/prepared-queries.js'
import type { Database } from '../drizzle-internals/session.js'
import type { Row, TableInfo } from '../table/table-info.js'
import type { Draft } from './draft.js'
import type { SelectedFields } from './selection.js'

export interface Statement {
  draft: Draft
  type: 'select' | 'insert' | 'update' | 'delete'
  /** What it selects or returns. Without any, its result is the driver's. */
  fields: SelectedFields | undefined
  build(db: Database): PromiseLike<unknown> & { toSQL(): Query }
}

/** The second argument is libSQL's way to turn its blobs into buffers. */
export type RowReader = (rows: unknown[][], normalize?: (value: unknown) => unknown) => Row[]

export interface Compiled {
  sql: string
  params(values: unknown[]): unknown[]
  /** For each parameter, which of the draft's values it is, or -1. */
  slots: number[]
  readRows: RowReader | undefined
}

const SHAPES_PER_TABLE = 200

/** Only text is kept, which suits any connection, transaction or pooler. Drizzle's `casing` changes the text. */
const caches = new WeakMap<TableInfo, WeakMap<object, Map<string, Compiled>>>()

export function compiled(db: Database, info: TableInfo, statement: Statement): Compiled {
  const { shape } = statement.draft
  if (shape === undefined) return compile(db, statement, false)
  const cache = cacheFor(db, info)
  let found = cache.get(shape)
  if (!found) {
    if (cache.size === SHAPES_PER_TABLE) cache.delete(cache.keys().next().value!)
    cache.set(shape, (found = compile(db, statement, true)))
  }
  return found
}

function cacheFor(db: Database, info: TableInfo): Map<string, Compiled> {
  const casing = casingOf(db)
  let byCasing = caches.get(info)
  if (!byCasing) caches.set(info, (byCasing = new WeakMap()))
  let cache = byCasing.get(casing)
  if (!cache) byCasing.set(casing, (cache = new Map()))
  return cache
}

function compile(db: Database, { draft, fields, build }: Statement, withPlaceholders: boolean): Compiled {
  draft.withPlaceholders = withPlaceholders
  const { sql, params } = build(db).toSQL()
  const slots = params.map((param) => (withPlaceholders && is(param, Placeholder) ? Number(param.name) : -1))
  return {
    sql,
    slots,
    params: (values) => slots.map((slot, index) => (slot < 0 ? params[index] : values[slot])),
    readRows: fields && rowReader(fields),
  }
}

function rowReader(fields: SelectedFields): RowReader {
  const names = Object.keys(fields)
  const decoders = Object.values(fields).map((field) =>
    is(field, SQL) ? decoderOf(field) : (field as Column),
  )
  // Rows that start as copies of one object share its layout, and need not grow.
  const blank: Row = Object.fromEntries(names.map((name) => [name, null]))
  return (rows, normalize) => {
    const read: Row[] = []
    for (const cells of rows) {
      const row = { ...blank }
      for (let index = 0; index < names.length; index++) {
        const cell = normalize ? normalize(cells[index]) : cells[index]
        if (cell !== null) row[names[index]!] = decoders[index]!.mapFromDriverValue(cell)
      }
      read.push(row)
    }
    return read
  }
}
