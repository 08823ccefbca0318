import { InvalidRule } from '../../diagnostics/errors.js'
import { describe, describeValidator } from '../../validation/describe-validator.js'
import type { Validation } from '../../validation/validation.js'
import type { AnyValidator } from '../../validation/validator.js'
import { FileValidator } from '../../validation/validators/file.js'
import { reachable } from '../shape/reachable.js'
import type { Field, Shape } from '../shape/shape.js'
import { flatMembers } from '../shape/union.js'
import { withFittingRules } from './apply-rule.js'

/**
 * Whether a validator on an array field runs once for each item, as a built-in one such as `Email` does.
 * `PresenceOf`, `Callback`, `Confirmation` and the app's own validators get the array itself.
 */
export function checksEachItem(validator: AnyValidator, field: string): boolean {
  const isBuiltIn = describe in validator
  return isBuiltIn && !describeValidator(validator, field).checksAbsence
}

/**
 * A copy of a field's shape that shows in the document what JSON Schema can express of its
 * `@Validate` and `@FileUpload`.
 */
export function publishValidators(
  shape: Shape,
  field: string,
  validators: AnyValidator[],
  place: string,
): Shape {
  if (validators.length === 0) return shape
  const expectsFile = validators.some((validator) => validator instanceof FileValidator)
  // The shape is not fully built yet, so `hasFile` must not keep an answer for it.
  if (expectsFile && !reachable(shape).some(({ kind }) => kind === 'file'))
    throw new InvalidRule(place, '@FileUpload belongs on a field of type File or File[].')
  return withPublishedRules(shape, field, validators)
}

/** A copy of a field that shows in the document what JSON Schema can express of its class's `@ValidateWith`. */
export function publishValidations(field: Field, validations: Validation<object>[]): Field {
  if (validations.length === 0) return field
  // A `Validation` gets the array itself, so its rules say nothing of the items.
  if (flatMembers(field.shape).some(({ kind }) => kind === 'array')) return field
  // A filter such as `trim` changes the value before the validators see it, so they accept more than their rules say.
  if (validations.some((validation) => validation.getFilters(field.name).length > 0)) return field

  const validators = validations.flatMap((validation) => fixedValidatorsOf(validation, field.name))
  return { ...field, shape: withPublishedRules(field.shape, field.name, validators) }
}

/** The validators that a field is sure to get. A `beforeValidation` hook may change them for each request. */
function fixedValidatorsOf(validation: Validation<object>, field: string): AnyValidator[] {
  if ('beforeValidation' in validation) return []
  const entries = validation.getValidators().filter(([name]) => name === field)
  return entries.map(([, validator]) => validator)
}

function withPublishedRules(shape: Shape, field: string, validators: AnyValidator[]): Shape {
  const rules = validators.flatMap((validator) => describeValidator(validator, field).rules)
  return withFittingRules(shape, rules, 'published')
}
