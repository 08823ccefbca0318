import { BuiltInValidator } from '../field-checks/built-in-validator.js'
import type { ValidatorDefinition } from '../field-checks/compile-field-checks.js'
import { required } from '../field-checks/field-check.js'
import { lengthCheck } from '../field-checks/length-check.js'
import { COUNT, FLAG } from '../options.js'
import type { PerField, ValidatorOptions } from '../validator.js'

interface MinOptions extends ValidatorOptions {
  min: PerField<number>
  /** Whether the bound itself passes; true by default. */
  included?: PerField<boolean>
}

const minimum: ValidatorDefinition<MinOptions> = {
  name: 'StringLength.Min',
  options: { min: COUNT, included: FLAG },
  compile: ({ min, included, message }) =>
    lengthCheck({ length: required('min', min), included }, {}, message),
}

/**
 * Text of at least `min` code points.
 *
 * @example
 * validation.add('name', new StringLength.Min({ min: 2 }))
 */
export class StringLengthMin extends BuiltInValidator<MinOptions> {
  constructor(options: MinOptions) {
    super(minimum, options)
  }
}

interface MaxOptions extends ValidatorOptions {
  max: PerField<number>
  /** Whether the bound itself passes; true by default. */
  included?: PerField<boolean>
}

const maximum: ValidatorDefinition<MaxOptions> = {
  name: 'StringLength.Max',
  options: { max: COUNT, included: FLAG },
  compile: ({ max, included, message }) =>
    lengthCheck({}, { length: required('max', max), included }, message),
}

/**
 * Text of at most `max` code points.
 *
 * @example
 * validation.add('name', new StringLength.Max({ max: 50 }))
 */
export class StringLengthMax extends BuiltInValidator<MaxOptions> {
  constructor(options: MaxOptions) {
    super(maximum, options)
  }
}
