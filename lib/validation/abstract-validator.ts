import type { Validation } from './validation.js'
import type { ValidatorOptions } from './validator.js'
import { ValidatorBase } from './validator-base.js'

/**
 * The base of a validator that checks one field at a time.
 *
 * @example
 * class Even extends AbstractValidator {
 *   protected override template = ':field must be even'
 *
 *   validate(validation: Validation, field: string) {
 *     if (Number(validation.getValue(field)) % 2 === 0) return true
 *     validation.appendMessage(this.messageFactory(validation, field))
 *     return false
 *   }
 * }
 */
export abstract class AbstractValidator<
  Options extends ValidatorOptions = ValidatorOptions,
> extends ValidatorBase<Options> {
  /** Fails by returning false or by appending a message. */
  abstract validate(validation: Validation, field: string): boolean | Promise<boolean>
}
