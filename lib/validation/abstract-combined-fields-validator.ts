import { sameInEveryCopy } from '../copies/same-in-every-copy.js'
import type { Validation } from './validation.js'
import type { ValidatorOptions } from './validator.js'
import { ValidatorBase } from './validator-base.js'

/**
 * The base of a validator that is called once with all the fields it was added to.
 *
 * @example
 * class AnyOf extends AbstractCombinedFieldsValidator {
 *   protected override template = 'One of :field is required'
 *
 *   validate(validation: Validation, fields: readonly string[]) {
 *     return fields.some((field) => validation.getValue(field) !== undefined)
 *   }
 * }
 */
export abstract class AbstractCombinedFieldsValidator<
  Options extends ValidatorOptions = ValidatorOptions,
> extends ValidatorBase<Options> {
  /** Gets a list even for one field. Fails by returning false or by appending a message. */
  abstract validate(validation: Validation, fields: readonly string[]): boolean | Promise<boolean>
}

sameInEveryCopy(AbstractCombinedFieldsValidator, 'AbstractCombinedFieldsValidator')
