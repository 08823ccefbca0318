import type { Table } from 'drizzle-orm'
import type { Page } from '../../types/page.js'
import { describeModel, type ModelDescription } from '../schema/shape/model-description.js'
import { accessorName } from '../validation/field-access.js'
import { isTaken, type TakenQuery } from '../validation/validators/uniqueness.js'
import { checkNames, checkOptions } from './check-model.js'
import { InvalidArgumentError } from './errors.js'
import type { ModelClass, ModelOptions } from './model-types.js'
import { watchTable } from './drizzle-internals/watch-errors.js'
import { countRows, findFirstRows, findRows, pageOfRows } from './query/finders.js'
import { ActiveRecord, isTakenIn, load } from './record/active-record.js'
import { givenRow } from './record/given-row.js'
import { describeTable } from './table/describe-table.js'
import { checkDrizzleVersion } from './table/drizzle-version.js'
import { readTable } from './table/table-info.js'
import { tables } from './table/table-of.js'

/**
 * Makes the base class of an active record over a Drizzle table.
 *
 * @example
 * export class Robot extends Model(robots, { hidden: ['secret'] }) {
 *   validation() {
 *     return this.validate(new Validation().add('name', new Uniqueness()))
 *   }
 * }
 */
export function Model<T extends Table, Hidden extends keyof T['_']['columns'] & string = never>(
  table: T,
  options: ModelOptions<T, Hidden> = {},
): ModelClass<T, Hidden> {
  checkDrizzleVersion()
  checkOptions(options)
  const info = readTable(table, options)
  checkNames(info, options)
  watchTable(
    info.name,
    info.dialect,
    info.hidden.map(({ column }) => column.name),
  )

  class TableRecord extends ActiveRecord {
    constructor(...values: never[]) {
      if (values.length > 0)
        throw new InvalidArgumentError(`A model's constructor takes no values: use assign()`)
      super(info)
    }

    static from(row: unknown): TableRecord {
      if (typeof this !== 'function')
        throw new InvalidArgumentError('from() needs its class: write rows.map((row) => Post.from(row))')
      return load(this, givenRow(info, row))
    }

    static async findFirst(...keyOrQuery: unknown[]): Promise<TableRecord | null> {
      // An undefined key must not find whichever row is first.
      const [row] = await findFirstRows(info, keyOrQuery.length > 0 ? keyOrQuery[0] : {})
      return row ? load(this, row) : null
    }

    static async find(query?: unknown): Promise<TableRecord[]> {
      return (await findRows(info, query)).map((row) => load(this, row))
    }

    static count(query?: unknown): Promise<number> {
      return countRows(info, query)
    }

    static async paginate(query?: unknown): Promise<Page<TableRecord>> {
      const page = await pageOfRows(info, query)
      return { ...page, data: page.data.map((row) => load(this, row)) }
    }

    static [describeModel](): ModelDescription {
      return describeTable(info)
    }

    static [isTaken](query: TakenQuery): Promise<boolean> {
      return isTakenIn(info, query)
    }
  }

  for (const name of info.columns.keys()) {
    if (!isShadowedByMethod(name)) continue
    Object.defineProperty(TableRecord.prototype, name, {
      value: undefined,
      writable: true,
      configurable: true,
    })
  }
  tables.set(TableRecord, info)
  return TableRecord as unknown as ModelClass<T, Hidden>
}

/**
 * Whether a method of every record would stand in for this column while it is not set. `increment` would be the
 * method itself, and a validator would read `changedFields` through `getChangedFields()`.
 */
function isShadowedByMethod(column: string): boolean {
  return column in ActiveRecord.prototype || accessorName('get', column) in ActiveRecord.prototype
}
