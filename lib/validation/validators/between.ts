import { ValidationException } from '../../rules/exception.js'
import { exclusiveMaximum, exclusiveMinimum, maximum, minimum } from '../../rules/number.js'
import { readNumber } from '../../rules/read-number.js'
import { BuiltInValidator } from '../field-checks/built-in-validator.js'
import type { ValidatorDefinition } from '../field-checks/compile-field-checks.js'
import { fieldIssue, required } from '../field-checks/field-check.js'
import { FLAG, NUMBER } from '../options.js'
import type { PerField, ValidatorOptions } from '../validator.js'

/** The options of `Between`. Messages may hold `:min` and `:max`. */
export interface BetweenOptions extends ValidatorOptions {
  minimum: PerField<number>
  maximum: PerField<number>
  /** Whether the bounds themselves pass; true by default. */
  included?: PerField<boolean>
}

const definition: ValidatorDefinition<BetweenOptions> = {
  name: 'Between',
  options: { minimum: NUMBER, maximum: NUMBER, included: FLAG },
  compile({ included = true, message, ...options }) {
    const min = required('minimum', options.minimum)
    const max = required('maximum', options.maximum)
    if (included ? min > max : min >= max) {
      throw new ValidationException(`no number lies between minimum ${min} and maximum ${max}`)
    }
    const outside = fieldIssue(included ? 'between' : 'exclusiveBetween', message, { min, max })
    const bounds = included ? [minimum(min), maximum(max)] : [exclusiveMinimum(min), exclusiveMaximum(max)]
    return {
      rules: bounds.map((rule) => ({ ...rule, ...outside })),
      check(value) {
        const number = readNumber(value)
        return number !== undefined && bounds.every((rule) => rule.test(number)) ? [] : [outside]
      },
    }
  },
}

/**
 * A number, or plain decimal text, within two bounds.
 *
 * @example
 * validation.add('price', new Between({ minimum: 0, maximum: 100 }))
 */
export class Between extends BuiltInValidator<BetweenOptions> {
  constructor(options: BetweenOptions) {
    super(definition, options)
  }
}
