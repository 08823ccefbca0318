import { badArgument } from '../rules/bad-argument.js'
import { fieldMessage, type MessageKey } from '../rules/default-messages.js'
import { isPlainObject } from '../rules/is-plain-object.js'
import { asFields } from './field-access.js'
import { checkFilter, type Filter } from './filters.js'
import type { Message } from './message.js'
import { Messages } from './messages.js'
import { findRun, prefixes, runs, type Run, type Setup } from './run.js'
import { runValidators, toEntries, toFields } from './run-validators.js'
import { filteredValue, filterAndAssignValues } from './run-values.js'
import { translateMessages } from './translate-messages.js'
import type { AnyValidator, ValidatorEntry } from './validator.js'
import { wordedMessage } from './worded-message.js'

type FieldNames = string | readonly string[]

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null

/**
 * Validates any data against a list of validators. One instance serves concurrent calls: whatever is read
 * or changed during a run, by a hook or a validator, belongs to that run. `Data` types the hooks.
 *
 * @example
 * const validation = new Validation().add('name', new PresenceOf()).add('email', new Email())
 * for (const message of await validation.validate({ email: 'kim' })) console.log(String(message))
 */
export class Validation<Data extends object = object> {
  #setup: Setup = { validators: [], filters: new Map(), labels: {} }
  #lastRun: Run | undefined
  #lastMessages = new Messages()
  #initialized: { done?: void | Promise<void>; error?: unknown } | undefined

  constructor(validators: Iterable<readonly [FieldNames, AnyValidator]> = []) {
    if (!isObject(validators) || !(Symbol.iterator in validators)) {
      throw badArgument('The validators', 'a list of [field, validator] pairs', validators)
    }
    for (const pair of validators) {
      if (!Array.isArray(pair)) throw badArgument('Each validator', 'a [field, validator] pair', pair)
      this.#add(pair[0], pair[1])
    }
  }

  /**
   * Rewords default messages for the whole process: those of attributes, validators and models.
   * The plugin's option `messages` does so for one request.
   * Returns the table as it was, which can be passed back to undo the change.
   */
  static setDefaultMessages(messages: Partial<Record<MessageKey, string>>): Record<MessageKey, string> {
    return translateMessages(messages)
  }

  /** Runs once, on first use, when a subclass's fields exist. */
  protected initialize(): void | Promise<void> {}

  /** Runs before the filters and validators. Returning false cancels the run, which then fails. */
  protected beforeValidation?(data: Data, entity: object | undefined, messages: Messages): unknown

  /** Runs after the validators, unless the run was cancelled. */
  protected afterValidation?(data: Data, entity: object | undefined, messages: Messages): unknown

  add(field: FieldNames, validator: AnyValidator): this {
    return this.#add(field, validator)
  }

  /** The same as `add`. */
  rule(field: FieldNames, validator: AnyValidator): this {
    return this.add(field, validator)
  }

  rules(field: FieldNames, validators: readonly AnyValidator[]): this {
    if (!Array.isArray(validators)) throw badArgument(`The validators of ${field}`, 'a list', validators)
    for (const validator of validators) this.add(field, validator)
    return this
  }

  getValidators(): ValidatorEntry[] {
    return [...this.#read().validators]
  }

  /** Sets what `validate()` checks. It then assigns the data's validated fields to the entity. */
  bind(entity: object, data: object): this {
    if (!isObject(data)) throw badArgument('The data', 'an object', data)
    this.setEntity(entity).#write().data = asFields(data)
    return this
  }

  setEntity(entity: object): this {
    if (!isObject(entity)) throw badArgument('The entity', 'an object', entity)
    this.#write().entity = entity
    if (!this.#run) this.#lastRun = undefined
    return this
  }

  /** Outside a run, the last one's, unless an entity has been set since. */
  getEntity(): object | undefined {
    return (this.#run ?? this.#lastRun ?? this.#read()).entity
  }

  /** Replaces the filters of a field. They run in order, and skip `undefined` and `null`. */
  setFilters(field: FieldNames, filters: Filter | readonly Filter[]): this {
    const checked = [filters].flat().map(checkFilter)
    const setup = this.#write()
    setup.filters = new Map([...setup.filters, ...toFields(field).map((each) => [each, checked] as const)])
    return this
  }

  getFilters(): Record<string, readonly Filter[]>
  getFilters(field: string): readonly Filter[]
  getFilters(field?: string): Record<string, readonly Filter[]> | readonly Filter[] {
    const { filters } = this.#read()
    return field === undefined ? Object.fromEntries(filters) : (filters.get(field) ?? [])
  }

  /** Adds to the names that stand for fields in messages. */
  setLabels(labels: Readonly<Record<string, string>>): this {
    if (!isPlainObject(labels) || Object.values(labels).some((label) => typeof label !== 'string')) {
      throw badArgument('The labels', 'an object of strings', labels)
    }
    const setup = this.#write()
    setup.labels = { ...setup.labels, ...labels }
    return this
  }

  getLabel(field: string): string {
    const { labels } = this.#read()
    return Object.hasOwn(labels, field) ? labels[field]! : (this.#run?.prefix ?? '') + field
  }

  /** A field's filtered value. Outside a run, the last one's. */
  getValue(field: string): unknown {
    return filteredValue(this.#run ?? this.#lastRun ?? this.#read(), field)
  }

  appendMessage(message: Message): this {
    const messages = this.#run?.messages ?? this.#lastMessages
    messages.appendMessage(message)
    return this
  }

  /** The messages so far. Outside a run, the last one's. `validate` resolves to what this returns. */
  getMessages(): Messages {
    return this.#run?.messages ?? this.#lastMessages
  }

  /** Takes each field from `data`, or from `entity` where the data lacks it. Bad data never throws. */
  async validate(data?: unknown, entity?: object | null): Promise<Messages> {
    if (entity != null && !isObject(entity)) throw badArgument('The entity', 'an object', entity)
    const ready = this.#initialize()
    // Another caller may bind while this one waits for `initialize`.
    const bound = { ...this.#setup }
    if (ready) await ready
    const run: Run = {
      ...this.#setup,
      data: isObject(data) ? asFields(data) : (bound.data ?? this.#setup.data),
      entity: entity ?? bound.entity ?? this.#setup.entity,
      validation: this,
      messages: new Messages(),
      filtered: new Map(),
      options: new Map(),
      prefix: (isObject(data) && prefixes.get(data)) || '',
      parent: findRun(),
      finished: false,
    }
    try {
      return await runs.run(run, async () => {
        if (data == null || isObject(data)) await this.#runSteps(run)
        else
          this.appendMessage(
            wordedMessage({ message: fieldMessage('type', { type: 'object' }), label: 'data' }),
          )
        return this.getMessages()
      })
    } finally {
      run.finished = true
      this.#lastRun = run
      this.#lastMessages = run.messages
    }
  }

  async #runSteps(run: Run): Promise<void> {
    const { messages } = run
    const data = () => (run.data ?? run.entity ?? {}) as Data
    if ((await this.beforeValidation?.(data(), run.entity, messages)) === false) {
      if (messages.length === 0)
        this.appendMessage(wordedMessage({ message: fieldMessage('cancelled'), label: '' }))
      return
    }
    filterAndAssignValues(run)
    await runValidators(this, run.validators)
    await this.afterValidation?.(data(), run.entity, messages)
  }

  #add(field: FieldNames, validator: AnyValidator): this {
    const setup = this.#write()
    setup.validators = [...setup.validators, ...toEntries(field, validator)]
    return this
  }

  get #run(): Run | undefined {
    return findRun((run) => run.validation === this)
  }

  // Writing does not initialize, since a base class's constructor may write before a subclass has its fields.
  #write(): Setup {
    return this.#run ?? this.#setup
  }

  #read(): Setup {
    void this.#initialize()
    return this.#write()
  }

  /** What `initialize` sets up comes before what was added from outside, as if the constructor had run it. */
  #initialize(): void | Promise<void> {
    if (!this.#initialized) {
      const added = this.#setup
      this.#setup = { validators: [], filters: new Map(), labels: {} }
      this.#initialized = {}
      try {
        this.#initialized.done = runs.run(undefined, () => this.initialize())
      } catch (error) {
        this.#initialized.error = error
      }
      const own = this.#setup
      this.#setup = {
        ...own,
        ...added,
        validators: [...own.validators, ...added.validators],
        filters: new Map([...own.filters, ...added.filters]),
        labels: { ...own.labels, ...added.labels },
      }
    }
    // Half a list of validators must never get to pass anything.
    if ('error' in this.#initialized) throw this.#initialized.error
    return this.#initialized.done
  }
}
