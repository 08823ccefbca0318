import type { Validation } from '../validation/validation.js'
import type { ValidatorInterface } from '../validation/validator.js'
import { type FileOptions, FileValidator } from '../validation/validators/file.js'
import {
  type ClassAttribute,
  defineAttribute,
  expectArgument,
  expectParentheses,
  type FieldAttribute,
} from './define-attribute.js'

/**
 * Runs a validator on a field, once the schema has passed.
 *
 * @example
 * class SignUp { @Validate(new Confirmation({ with: 'password' })) repeated!: string }
 */
export function Validate(validator: ValidatorInterface): FieldAttribute {
  const isValidator = typeof validator?.validate === 'function'
  expectArgument('Validate', isValidator, 'a validator, such as new Alpha()', validator)
  return defineAttribute('Validate', ['field'], 'validator', validator)
}

/**
 * Runs a `Validation` on the whole DTO, once the schema has passed.
 *
 * @example
 * export @ValidateWith(SignUpValidation) class SignUp {}
 */
export function ValidateWith(validation: new () => Validation<never> | Validation<object>): ClassAttribute {
  const isValidation = typeof validation?.prototype?.getValidators === 'function'
  expectArgument('ValidateWith', isValidation, 'a class that extends Validation', validation)
  return defineAttribute('ValidateWith', ['class'], 'validation', validation as new () => Validation<object>)
}

/**
 * Rules for an uploaded file, checked by its real bytes.
 *
 * @example
 * class Avatar { @FileUpload({ maxSize: '2M', allowedTypes: ['image/png'] }) image!: File }
 */
export function FileUpload(options: FileOptions = {}): FieldAttribute {
  expectParentheses('FileUpload', arguments, 1)
  return defineAttribute('FileUpload', ['field'], 'validator', new FileValidator(options))
}
