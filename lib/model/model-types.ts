import type { Column, SQLWrapper, Table } from 'drizzle-orm'
import type { int } from '../../types/int.js'
import type { Page } from '../../types/page.js'
import type { Message, Messages, Validation } from '../validation/index.js'

type Columns<T extends Table> = T['_']['columns']
type ColumnName<T extends Table> = keyof Columns<T> & string
type IntegerType = `${string}${'Int' | 'Integer' | 'Int53' | 'Serial' | 'Serial53' | 'Year'}`

type ColumnValue<C extends Column> = C['_']['columnType'] extends IntegerType
  ? number extends C['_']['data']
    ? int
    : C['_']['data']
  : C['_'] extends { columnType: 'PgArray'; baseColumn: { _: { columnType: IntegerType } }; data: infer List }
    ? number[] extends List
      ? int[]
      : List
    : C['_']['data']

// Mapping over a type parameter's keys keeps each property's declaration, and so its docblock.
type ColumnValues<C extends Record<string, Column>> = {
  -readonly [Name in keyof C]: C[Name]['_']['notNull'] extends true
    ? ColumnValue<C[Name]>
    : ColumnValue<C[Name]> | null
}

/** The columns of a table as a record holds them. */
export type ModelRow<T extends Table> = ColumnValues<Columns<T>>

/** Any text may go to an enum column: `save()` checks it. */
type Loose<Value> = Value extends string ? string : Value
type Assignable<T extends Table> = { [Name in keyof ModelRow<T>]?: Loose<ModelRow<T>[Name]> | undefined }
/** A list means IN, except where it could be one value of the column. */
type Sought<Value, C extends Column> = C['_']['dataType'] extends 'array' | 'json' | 'custom'
  ? Value | null
  : Value | null | readonly (Value | null)[]
type Where<T extends Table> = { [Name in ColumnName<T>]?: Sought<Loose<ModelRow<T>[Name]>, Columns<T>[Name]> }

type NumericName<T extends Table> = {
  [Name in ColumnName<T>]: Columns<T>[Name]['_'] extends
    { dataType: 'number' | 'bigint' } | { columnType: `${string}${'Numeric' | 'Decimal'}` }
    ? Name
    : never
}[ColumnName<T>]

type SortDirection = 'asc' | 'desc' | 'ASC' | 'DESC'
type OrderTerm<T extends Table> =
  | ColumnName<T>
  | `${ColumnName<T>} ${SortDirection}`
  | { [Name in ColumnName<T>]?: SortDirection }
  | SQLWrapper

type KeyValue = string | number | bigint | Date | Buffer

/**
 * Which rows to find, and in what order.
 *
 * @example
 * const cheapest: ModelQuery<typeof products> = { where: { active: true }, order: 'price', limit: 10 }
 */
export interface ModelQuery<T extends Table> {
  /** Column values that must all match, where a list means IN, or Drizzle SQL. */
  where?: Where<T> | SQLWrapper | undefined
  order?: OrderTerm<T> | readonly OrderTerm<T>[] | undefined
  limit?: number | undefined
  offset?: number | undefined
  /** Locks the rows until the transaction ends. Throws outside one. */
  forUpdate?: boolean | undefined
}

/**
 * The second argument of `Model`.
 *
 * @example
 * Model(robots, { hidden: ['secret'], belongsTo: { ownerId: () => User } })
 */
export interface ModelOptions<T extends Table, Hidden extends ColumnName<T> = ColumnName<T>> {
  /** Columns that stay out of responses, request bodies and schemas. */
  hidden?: readonly Hidden[]
  /** Columns that must hold the key of a row of the returned model. */
  // A stricter return type would make models that refer to each other circular for the compiler.
  belongsTo?: { [Name in ColumnName<T>]?: () => void }
}

/** False cancels the operation. */
type EventResult = boolean | void | Promise<boolean | void>

/** `ModelMethods` without those whose name a column may take. Declaration files need to name it. */
export interface RecordMethods<T extends Table, Hidden extends string = never> {
  /** Marks the type as a model for reflection. It does not exist at run time. */
  readonly __model?: T['_']['name']

  /** Copies columns from `data`, skipping undefined values, other keys and generated columns. */
  assign<Data extends object>(data: Data & Assignable<T>, allowed?: readonly ColumnName<T>[]): this
  /** Creates a new record or updates a loaded one. After false, `getMessages()` has the reasons. */
  save(): Promise<boolean>
  /** Like `save()`, but throws a `RecordNotSavedError`, which a route answers with 422. */
  saveOrFail(): Promise<this>
  create(): Promise<boolean>
  /** Writes the changed columns. A record that was not loaded updates the row with its key. */
  update(): Promise<boolean>
  delete(): Promise<boolean>
  /** Reads the row again, dropping unsaved changes. Throws if the row is gone. */
  refresh(): Promise<this>
  /** The columns that are not hidden. */
  toJSON(): Omit<ModelRow<T>, Hidden>

  /** Runs a validation over this record and keeps its messages. */
  validate(validation: Validation): Promise<boolean>
  appendMessage(message: Message): this
  /** Why the last write failed. An override may return any list of messages or strings. */
  getMessages<List = Messages>(): NoInfer<List>
  // The compiler ignores the type parameters of an overloaded method when it checks an override.
  getMessages<List = Messages>(...none: []): NoInfer<List>

  beforeValidation?(): EventResult
  validation?(): EventResult
  afterValidation?(): EventResult
  beforeSave?(): EventResult
  beforeCreate?(): EventResult
  beforeUpdate?(): EventResult
  beforeDelete?(): EventResult
  afterCreate?(): unknown
  afterUpdate?(): unknown
  afterSave?(): unknown
  afterDelete?(): unknown
  onValidationFails?(): unknown
  notSaved?(): unknown
  notDeleted?(): unknown
}

type Increment<T extends Table> = [column: NumericName<T>, by?: number | bigint | string]

// Overloaded like `getMessages`, so that a model's own method of this name may have any signature.
// So are the three methods below, and `from`.
type Counting<T extends Table> = {
  /** Adds to a column in one statement, so that no concurrent change is lost. It runs no validation. */
  increment<Given extends Increment<T>, Result = Promise<boolean>>(...given: Given): NoInfer<Result>
  increment<Given extends Increment<T>, Result = Promise<boolean>>(...given: Given): NoInfer<Result>
}

type HasChanged<T extends Table> = {
  /** Whether the next save will write this column, or any column. On a new record, each that is set has changed. */
  hasChanged<Given extends [column?: ColumnName<T>], Result = boolean>(...given: Given): NoInfer<Result>
  hasChanged<Given extends [column?: ColumnName<T>], Result = boolean>(...given: Given): NoInfer<Result>
}

type ChangedFields<T extends Table> = {
  /** The columns that the next save will write, in the order of the table. */
  getChangedFields<None extends [], Result = ColumnName<T>[]>(...none: None): NoInfer<Result>
  getChangedFields<None extends [], Result = ColumnName<T>[]>(...none: None): NoInfer<Result>
}

type UpdatedFields<T extends Table> = {
  /** The columns that the last save wrote. There are none if it failed, or was rolled back. */
  getUpdatedFields<None extends [], Result = ColumnName<T>[]>(...none: None): NoInfer<Result>
  getUpdatedFields<None extends [], Result = ColumnName<T>[]>(...none: None): NoInfer<Result>
}

/** The type of one method, or nothing if a column has its name. */
type UnlessColumn<T extends Table, Method> = [Extract<keyof Columns<T>, keyof Method>] extends [never]
  ? Method
  : unknown

/** What every record can do, and the events that its class may define. */
export type ModelMethods<T extends Table, Hidden extends string = never> = RecordMethods<T, Hidden> &
  UnlessColumn<T, Counting<T>> &
  UnlessColumn<T, HasChanged<T>> &
  UnlessColumn<T, ChangedFields<T>> &
  UnlessColumn<T, UpdatedFields<T>>

type Fetched<T extends Table, Hidden extends string> = [row: Omit<T['$inferSelect'], Hidden>]

/** The base class that `Model(table)` returns. */
export interface ModelClass<T extends Table, Hidden extends string = never> {
  new (): Pick<ModelRow<T>, keyof ModelRow<T>> & ModelMethods<T, Hidden>

  /** Makes a loaded record of a row that Drizzle fetched. Keys that are no columns are left out. */
  from<Instance, Given extends Fetched<T, Hidden>>(this: new () => Instance, ...given: Given): Instance
  from<Instance, Given extends Fetched<T, Hidden>>(this: new () => Instance, ...given: Given): Instance
  /** The record with this key (a list, for a composite key), or the first that the query finds. */
  findFirst<Instance>(
    this: new () => Instance,
    ...keyOrQuery: [] | [KeyValue | readonly KeyValue[] | null | Omit<ModelQuery<T>, 'limit'>]
  ): Promise<Instance | null>
  find<Instance>(this: new () => Instance, query?: ModelQuery<T>): Promise<Instance[]>
  count(query?: Pick<ModelQuery<T>, 'where'>): Promise<int>
  /** Pages count from 1, and hold 20 records unless `limit` says otherwise. */
  paginate<Instance>(
    this: new () => Instance,
    query?: Omit<ModelQuery<T>, 'offset' | 'forUpdate'> & { page?: number | undefined },
  ): Promise<Page<Instance>>
}
