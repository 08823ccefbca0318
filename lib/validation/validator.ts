import type { AbstractCombinedFieldsValidator } from './abstract-combined-fields-validator.js'
import type { Validation } from './validation.js'

/**
 * An option's value for all fields, or a map from field to value.
 *
 * @example
 * validation.add(['price', 'amount'], new Between({ minimum: 0, maximum: { price: 100, amount: 50 } }))
 */
export type PerField<Value> = Value | { readonly [field: string]: Value | undefined }

/** What a `PerField` option holds for one field. */
export type FieldValue<Option> = Option extends readonly unknown[] | Function | RegExp | Date
  ? Option
  : Option extends { readonly [field: string]: infer Value }
    ? Value
    : Option

/** The options that every validator takes. */
export interface ValidatorOptions {
  /** Replaces the default message. May hold `:field` and the validator's own placeholders. */
  message?: PerField<string>
  /** What `:field` becomes, in place of the validation's label. */
  label?: PerField<string>
  /** The code of the messages; 0 by default. */
  code?: PerField<number>
  /** `true` skips `undefined`, `null` and `''`. A list names the values to skip. */
  allowEmpty?: PerField<boolean | readonly unknown[]>
  /** If this validator fails, the field's remaining validators are skipped. */
  cancelOnFail?: PerField<boolean>
}

/**
 * All that `Validation` needs of a validator. `AbstractValidator` adds options and messages.
 *
 * @example
 * const even: ValidatorInterface = { validate: (validation, field) => Number(validation.getValue(field)) % 2 === 0 }
 */
export interface ValidatorInterface {
  /** Fails by returning false or by appending a message. */
  validate(validation: Validation, field: string): boolean | Promise<boolean>
  /** Asked for `allowEmpty` and `cancelOnFail`. */
  getOption?(name: keyof ValidatorOptions): unknown
}

export type AnyValidator = ValidatorInterface | AbstractCombinedFieldsValidator

/** A field and its validator, or the fields that a combined-fields validator checks together. */
export type ValidatorEntry =
  | readonly [field: string, validator: ValidatorInterface]
  | readonly [fields: readonly string[], validator: AbstractCombinedFieldsValidator]

/** A method that throws if the validator's options do not cover a field. */
export const checkField = Symbol.for('fastify-phalcon-openapi.checkField')
