import { sameInEveryCopy } from '../copies/same-in-every-copy.js'
import { badArgument } from '../rules/bad-argument.js'
import { fieldMessage, type MessageKey } from '../rules/default-messages.js'
import { isPlainObject } from '../rules/is-plain-object.js'
import type { Message } from './message.js'
import { checkOptions, COMMON_OPTIONS, forField } from './options.js'
import { findRun } from './run.js'
import type { Validation } from './validation.js'
import type { FieldValue, ValidatorOptions } from './validator.js'
import { wordedMessage } from './worded-message.js'

/** The options and messages that single-field and combined-fields validators share. */
export abstract class ValidatorBase<Options extends ValidatorOptions = ValidatorOptions> {
  /** The type of this validator's messages. */
  protected type = 'InvalidValue'
  /** The message when the options give none. */
  protected template?: string

  #options: Options
  // A validator made during a run may be kept, so the options that it is given there must last.
  readonly #madeIn = findRun()?.options

  constructor(...[options = {} as Options]: {} extends Options ? [options?: Options] : [options: Options]) {
    if (!isPlainObject(options)) throw badArgument(`The options of ${new.target.name}`, 'an object', options)
    checkOptions(new.target.name, options, COMMON_OPTIONS)
    this.#options = { ...options }
  }

  getOption<Name extends keyof Options>(name: Name): Options[Name]
  getOption<Name extends keyof Options, Fallback>(
    name: Name,
    fallback: Fallback,
  ): Exclude<Options[Name], undefined> | Fallback
  getOption(name: keyof Options, fallback?: unknown): unknown {
    return this.hasOption(name) ? this.getOptions()[name] : fallback
  }

  hasOption(name: keyof Options): boolean {
    const options = this.getOptions()
    return Object.hasOwn(options, name) && options[name] !== undefined
  }

  /** During a run, the change holds for that run alone. */
  setOption<Name extends keyof Options>(name: Name, value: Options[Name]): void {
    const options = { ...this.getOptions(), [name]: value }
    this.checkOptions(options)
    const changes = findRun()?.options
    if (changes && changes !== this.#madeIn) changes.set(this, options)
    else this.#options = options
  }

  /** An option's value for one field, whether or not it was given as a map by field. */
  getFieldOption<Name extends keyof Options>(
    name: Name,
    field: string,
  ): FieldValue<Options[Name]> | undefined {
    return forField(this.getOption(name), field) as FieldValue<Options[Name]> | undefined
  }

  protected getOptions(): Readonly<Options> {
    return (
      (findRun((run) => run.options.has(this))?.options.get(this) as Options | undefined) ?? this.#options
    )
  }

  /** Throws if `setOption` would leave bad options behind. */
  protected checkOptions(options: Options): void {
    checkOptions(this.constructor.name, options, COMMON_OPTIONS)
  }

  /**
   * A message from the `message` option, or else `template`, with `:field` and the other placeholders
   * filled. A message about several fields names them all and is filed under the first.
   * With a `key`, the default message of that name takes the place of `template`.
   */
  protected messageFactory(
    validation: Validation,
    field: string | readonly string[],
    placeholders: Record<string, unknown> = {},
    template = this.template,
    key?: MessageKey,
  ): Message {
    const options: ValidatorOptions = this.getOptions()
    const fields = [field].flat()
    const first = fields[0] ?? ''
    const labels = fields.map((each) => forField(options.label, each) ?? validation.getLabel(each))
    const fallback = key ? undefined : template
    const wording = (forField(options.message, first) as string | undefined) ?? fallback
    const message = fieldMessage(key ?? 'invalid', { ...placeholders }, wording)
    const label = [placeholders.field ?? [...new Set(labels)]].flat().join(', ')
    return wordedMessage(
      { message, label },
      first,
      this.type,
      forField(options.code, first) as number | undefined,
    )
  }
}

sameInEveryCopy(ValidatorBase, 'ValidatorBase')
