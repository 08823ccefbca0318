import { InvalidRule } from '../../diagnostics/errors.js'
import { describe, describeValidator } from '../../validation/describe-validator.js'
import type { Validation } from '../../validation/validation.js'
import type { AnyValidator } from '../../validation/validator.js'
import { FileValidator } from '../../validation/validators/file.js'
import { hasFile } from '../shape/reachable.js'
import type { Field, Shape } from '../shape/shape.js'
import { flatMembers } from '../shape/union.js'
import { withRule } from './apply-rule.js'

/** On an array, a built-in validator of values judges each item. Any other gets the array itself. */
export function checksEachItem(validator: AnyValidator, field: string): boolean {
  return describe in validator && !describeValidator(validator, field).checksAbsence
}

function publish(shape: Shape, field: string, validators: AnyValidator[]): Shape {
  return validators
    .flatMap((validator) => describeValidator(validator, field).rules)
    .reduce((current, rule) => withRule(current, rule, 'published') ?? current, shape)
}

/** Shows in the document what JSON Schema can express of a field's validators. */
export function publishValidators(
  shape: Shape,
  field: string,
  validators: AnyValidator[],
  place: string,
): Shape {
  if (validators.length === 0) return shape
  if (validators.some((each) => each instanceof FileValidator) && !hasFile(shape)) {
    throw new InvalidRule(place, '@FileUpload belongs on a field of type File or File[].')
  }
  return publish(shape, field, validators)
}

/** The same for `@ValidateWith`. A filter changes what the validators see, so nothing is promised of its field. */
export function publishValidations(field: Field, validations: Validation<object>[]): Field {
  if (validations.length === 0 || flatMembers(field.shape).some(({ kind }) => kind === 'array')) return field
  if (validations.some((validation) => validation.getFilters(field.name).length > 0)) return field
  const validators = validations
    .filter((validation) => !('beforeValidation' in validation))
    .flatMap((validation) => validation.getValidators())
    .flatMap(([name, validator]) => (name === field.name ? [validator] : []))
  return { ...field, shape: publish(field.shape, field.name, validators) }
}
