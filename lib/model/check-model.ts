import { InvalidArgumentError, InvalidModelError } from './errors.js'
import { isKeyed } from './query/conditions.js'
import { ActiveRecord, replaceableMethods } from './record/active-record.js'
import { EVENTS } from './record/events.js'
import { columnNamed, type TableInfo, type TableOptions } from './table/table-info.js'

/** A misspelt `hidden` would publish what it was meant to keep. */
export function checkOptions(options: unknown): void {
  if (!isKeyed(options)) throw new InvalidArgumentError('The options of Model() must be an object')
  const { hidden = [], belongsTo = {}, ...others } = options
  const [unknown] = Object.keys(others)
  if (unknown !== undefined)
    throw new InvalidArgumentError(`Model() takes { hidden, belongsTo }, not "${unknown}"`)
  if (!Array.isArray(hidden)) throw new InvalidArgumentError('"hidden" must be a list of column names')
  if (!isKeyed(belongsTo) || !Object.values(belongsTo).every(isThunk)) {
    throw new InvalidArgumentError(
      '"belongsTo" must map columns to functions that return a model: { ownerId: () => User }',
    )
  }
}

function isThunk(value: unknown): boolean {
  return typeof value === 'function' && !(value.prototype instanceof ActiveRecord)
}

export function checkNames(info: TableInfo, { hidden = [], belongsTo = {} }: TableOptions): void {
  for (const name of hidden) columnNamed(info, name, '"hidden"')
  for (const name of Object.keys(belongsTo)) columnNamed(info, name, '"belongsTo"')
  for (const name of info.columns.keys()) {
    if (replaceableMethods.includes(name)) continue
    if (!(name in ActiveRecord.prototype) && !EVENTS.some((event) => event === name)) continue
    const fix = `give it another key, and keep its name in the database: ${name}Value: text('${name}')`
    throw new InvalidModelError(info.name, `has a method "${name}", which its column would replace; ${fix}`)
  }
}
