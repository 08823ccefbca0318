import { sameInEveryCopy } from '../../copies/same-in-every-copy.js'
import type { Message } from '../../validation/message.js'
import type { Messages } from '../../validation/messages.js'
import type { Validation } from '../../validation/validation.js'
import { isTaken, type TakenQuery } from '../../validation/validators/uniqueness.js'
import { InvalidArgumentError } from '../errors.js'
import { anyRowWith } from '../query/any-row-with.js'
import { isKeyed } from '../query/conditions.js'
import { columnNamed, type Row, type TableInfo } from '../table/table-info.js'
import { incrementRecord } from './increment.js'
import { createRecord, deleteRecord, refreshRecord, updateRecord } from './persist.js'
import { RecordNotSavedError } from './record-not-saved-error.js'
import { changes, isChanged, remember, RecordState, storedKey } from './state.js'

/** The methods that came after a release in which a column could have their name. Such a column takes their place. */
export const replaceableMethods = ['increment', 'hasChanged', 'getChangedFields', 'getUpdatedFields']

let stateOf: (value: object) => RecordState | undefined

/** The methods of every record. `ModelMethods` has their public types and descriptions. */
export class ActiveRecord {
  readonly #state: RecordState

  static {
    stateOf = (value) => (#state in value ? value.#state : undefined)
  }

  constructor(info: TableInfo) {
    this.#state = new RecordState(this as unknown as Row, info)
    // Not enumerable, so that neither a spread nor a logger gives a hidden column away.
    for (const { name } of info.hidden) {
      Object.defineProperty(this, name, { value: undefined, writable: true, configurable: true })
    }
  }

  assign(data: unknown, allowed?: readonly string[]): this {
    const { record, info } = this.#state
    if (!isKeyed(data)) throw new InvalidArgumentError('assign() takes an object of column values')
    if (allowed !== undefined && !Array.isArray(allowed)) {
      throw new InvalidArgumentError('The second argument of assign() is a list of column names')
    }
    const columns =
      allowed?.map((name: string) => columnNamed(info, name, 'assign()')) ?? info.columns.values()
    for (const { name, generated } of columns) {
      if (!generated && data[name] !== undefined) record[name] = data[name]
    }
    return this
  }

  save(): Promise<boolean> {
    return this.#state.stored ? updateRecord(this.#state) : createRecord(this.#state)
  }

  async saveOrFail(): Promise<this> {
    if (await this.save()) return this
    const messages = [...this.getMessages()]
    // An override that translates some types only must not leave a client without any reason.
    throw new RecordNotSavedError(messages.length > 0 ? messages : this.#state.messages)
  }

  create(): Promise<boolean> {
    return createRecord(this.#state)
  }

  update(): Promise<boolean> {
    return updateRecord(this.#state)
  }

  increment(column: string, by: unknown = 1): Promise<boolean> {
    return incrementRecord(this.#state, column, by)
  }

  delete(): Promise<boolean> {
    return deleteRecord(this.#state)
  }

  async refresh(): Promise<this> {
    await refreshRecord(this.#state)
    return this
  }

  hasChanged(column?: string): boolean {
    const state = this.#state
    if (column === undefined) return Object.keys(changes(state)).length > 0
    return isChanged(state, columnNamed(state.info, column, 'hasChanged()'))
  }

  getChangedFields(): string[] {
    return Object.keys(changes(this.#state))
  }

  getUpdatedFields(): string[] {
    return [...this.#state.updated]
  }

  toJSON(): Row {
    const { record, info } = this.#state
    const shown = [...info.columns.values()].filter(
      ({ name, hidden }) => !hidden && record[name] !== undefined,
    )
    return Object.fromEntries(shown.map(({ name }) => [name, record[name]]))
  }

  validate(validation: Validation): Promise<boolean> {
    if (typeof validation?.getValidators !== 'function')
      throw new InvalidArgumentError('validate() takes a Validation')
    const isValid = validation.validate(undefined, this).then((messages) => {
      for (const message of messages) this.appendMessage(message)
      return messages.length === 0
    })
    if (this.#state.writing) {
      this.#state.writing.validations.push(isValid)
      // The write awaits it only after the event, by when a rejection would count as unhandled.
      isValid.catch(() => {})
    }
    return isValid
  }

  appendMessage(message: Message): this {
    this.#state.messages.appendMessage(message)
    return this
  }

  getMessages(): Messages {
    return this.#state.messages
  }

  [isTaken](query: TakenQuery): Promise<boolean> {
    return isTakenIn(this.#state.info, query, this)
  }
}

sameInEveryCopy(ActiveRecord, 'ActiveRecord')

/** Columns are set after construction, so that a subclass's fields cannot overwrite them. */
export function load<Instance extends ActiveRecord>(Class: new () => Instance, row: Row): Instance {
  const record = Object.assign(new Class(), row)
  remember(stateOf(record)!, row)
  return record
}

/** The record under validation, or else the one given as `model`, does not count as its own duplicate. */
export function isTakenIn(
  info: TableInfo,
  { values, entity, message }: TakenQuery,
  model?: object,
): Promise<boolean> {
  const own = [entity, model]
    .map((each) => each && stateOf(each))
    .find((state) => state?.info.table === info.table)
  own?.writing?.uniqueMessages.push({ columns: Object.keys(values), message })
  return anyRowWith(info, values, own && storedKey(own))
}
