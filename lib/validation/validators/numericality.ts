import { defineRule } from '../../rules/define-rule.js'
import { DECIMAL, readNumber } from '../../rules/read-number.js'
import { BuiltInValidator } from '../field-checks/built-in-validator.js'
import type { ValidatorDefinition } from '../field-checks/compile-field-checks.js'
import type { ValidatorOptions } from '../validator.js'

const isNumeric = (value: unknown) => readNumber(value) !== undefined

const definition: ValidatorDefinition<ValidatorOptions> = {
  name: 'Numericality',
  options: {},
  compile({ message }) {
    const rule = defineRule('numericality', {
      target: 'string',
      keywords: { pattern: DECIMAL.source },
      exact: false,
      test: isNumeric,
      template: message,
    })
    return { rules: [rule], check: (value) => (isNumeric(value) ? [] : [rule]) }
  },
}

/**
 * A finite number, a bigint, or plain decimal text such as `-1.5`.
 *
 * @example
 * validation.add('price', new Numericality())
 */
export class Numericality extends BuiltInValidator<ValidatorOptions> {
  constructor(options: ValidatorOptions = {}) {
    super(definition, options)
  }
}
