import { isDeepStrictEqual } from 'node:util'
import { badArgument } from '../../rules/bad-argument.js'
import { formatMessage } from '../../rules/default-messages.js'
import { ValidationException } from '../../rules/exception.js'
import { isPlainObject } from '../../rules/is-plain-object.js'
import { AbstractCombinedFieldsValidator } from '../abstract-combined-fields-validator.js'
import type { Message } from '../message.js'
import { checkOptions, COMMON_OPTIONS, forField, TEXT } from '../options.js'
import type { Validation } from '../validation.js'
import type { PerField, ValidatorOptions } from '../validator.js'

/** The method of model classes and records that does the query, so that this file needs no Drizzle. */
export const isTaken = Symbol.for('fastify-phalcon-openapi.isTaken')

export interface TakenQuery {
  /** By column. */
  values: Record<string, unknown>
  entity: object | undefined
  /** For the record to use if the database finds the duplicate later. */
  message: Message
}

type ValuesByField = Record<string, any>
type Exception = string | number | bigint | boolean | Date

export interface UniquenessOptions extends ValidatorOptions {
  /** A model class or a record, which then does not count. By default, the record under validation. */
  model?: object
  /** The column, where its name is not the field's. */
  attribute?: PerField<string>
  /** Maps the values, by field, to those that are looked up. */
  convert?: (values: ValuesByField) => ValuesByField | Promise<ValuesByField>
  /** Values that may repeat. */
  except?: PerField<Exception | readonly Exception[]>
}

const OWN_OPTIONS = ['model', 'attribute', 'convert', 'except']

const isModel = (value: unknown): value is { [isTaken](query: TakenQuery): Promise<boolean> } =>
  isTaken in Object(value)

/**
 * No other row holds this value, or this combination of values. Null equals nothing, as in SQL.
 *
 * @example
 * validation.add('email', new Uniqueness({ model: User })).add(['shopId', 'sku'], new Uniqueness({ model: Product }))
 */
export class Uniqueness extends AbstractCombinedFieldsValidator<UniquenessOptions> {
  protected override type = 'Uniqueness'

  constructor(options: UniquenessOptions = {}) {
    super(options)
    this.checkOptions(options)
  }

  async validate(validation: Validation, fields: readonly string[]): Promise<boolean> {
    const entity = validation.getEntity()
    const model = this.getOption('model') ?? entity
    if (!isModel(model))
      throw new ValidationException('Uniqueness needs the option model, unless it validates a record')

    const byField = await this.#convert(
      Object.fromEntries(fields.map((field) => [field, validation.getValue(field)])),
    )
    if (fields.some((field) => this.#isException(field, byField[field]))) return true

    const values = Object.fromEntries(
      fields.map((field) => [this.getFieldOption('attribute', field) ?? field, byField[field]]),
    )
    if (Object.keys(values).length < fields.length) {
      throw new ValidationException(`Uniqueness needs a different attribute for each of ${fields.join(', ')}`)
    }
    const key = fields.length > 1 ? 'combinedUniqueness' : 'uniqueness'
    const message = this.messageFactory(validation, fields, {}, formatMessage(key), key)
    if (!(await model[isTaken]({ values, entity, message }))) return true
    validation.appendMessage(message)
    return false
  }

  protected override checkOptions(options: UniquenessOptions): void {
    super.checkOptions(options)
    checkOptions('Uniqueness', options, { attribute: TEXT })
    const { model, convert } = options
    const unknown = Object.keys(options).find(
      (name) => !OWN_OPTIONS.includes(name) && !Object.hasOwn(COMMON_OPTIONS, name),
    )
    if (unknown !== undefined) throw new ValidationException(`Uniqueness has no option ${unknown}`)
    if (model !== undefined && !isModel(model))
      throw badArgument('Uniqueness: option model', 'a model class or a record', model)
    if (convert !== undefined && typeof convert !== 'function')
      throw badArgument('Uniqueness: option convert', 'a function', convert)
  }

  async #convert(values: ValuesByField): Promise<ValuesByField> {
    const convert = this.getOption('convert')
    // With nothing to look up, `values.email.trim()` would only throw.
    if (!convert || Object.values(values).every((value) => value == null)) return values
    const converted = await convert({ ...values })
    if (isPlainObject(converted)) return { ...values, ...converted }
    throw badArgument('Uniqueness: the result of convert', 'an object of values by field', converted)
  }

  #isException(field: string, value: unknown): boolean {
    return [forField(this.getOption('except'), field)].flat().some((each) => isDeepStrictEqual(each, value))
  }
}
