import type { Table } from 'drizzle-orm'
import type { Page } from '../../types/page.js'
import { describeModel, type ModelDescription } from '../schema/shape/model-description.js'
import { isTaken, type TakenQuery } from '../validation/validators/uniqueness.js'
import { checkNames, checkOptions } from './check-model.js'
import { InvalidArgumentError } from './errors.js'
import type { ModelClass, ModelOptions } from './model-types.js'
import { countRows, findFirstRow, findRows, pageOfRows } from './query/finders.js'
import { ActiveRecord, isTakenIn } from './record/active-record.js'
import { remember, states } from './record/state.js'
import { describeTable } from './table/describe-table.js'
import { readTable, type Row } from './table/table-info.js'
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
  checkOptions(options)
  const info = readTable(table, options)
  checkNames(info, options)

  class TableRecord extends ActiveRecord {
    constructor(...values: never[]) {
      if (values.length > 0)
        throw new InvalidArgumentError(`A model's constructor takes no values: use assign()`)
      super(info)
    }

    static async findFirst(...keyOrQuery: unknown[]): Promise<TableRecord | null> {
      // An undefined key must not find whichever row is first.
      const row = await findFirstRow(info, keyOrQuery.length > 0 ? keyOrQuery[0] : {})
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

  tables.set(TableRecord, info)
  return TableRecord as unknown as ModelClass<T, Hidden>
}

/** Columns are set after construction, so that a subclass's fields cannot overwrite them. */
function load<Instance extends ActiveRecord>(Class: new () => Instance, row: Row): Instance {
  const record = Object.assign(new Class(), row)
  remember(states.get(record)!, row)
  return record
}
