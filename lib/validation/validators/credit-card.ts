import { defineRule } from '../../rules/define-rule.js'
import { BuiltInValidator } from '../field-checks/built-in-validator.js'
import type { ValidatorDefinition } from '../field-checks/compile-field-checks.js'
import { textCheck } from '../field-checks/field-check.js'
import type { ValidatorOptions } from '../validator.js'

const CARD_NUMBER = /^[0-9]{12,19}$/

function passesLuhn(digits: string): boolean {
  const sum = [...digits].reverse().reduce((total, digit, index) => {
    const weighted = Number(digit) * (index % 2 === 0 ? 1 : 2)
    return total + (weighted > 9 ? weighted - 9 : weighted)
  }, 0)
  return sum > 0 && sum % 10 === 0
}

const definition: ValidatorDefinition<ValidatorOptions> = {
  name: 'CreditCard',
  options: {},
  compile: ({ message }) =>
    textCheck(
      defineRule('creditCard', {
        target: 'string',
        keywords: { pattern: CARD_NUMBER.source },
        exact: false,
        test: (text) => CARD_NUMBER.test(text) && passesLuhn(text),
        template: message,
      }),
    ),
}

/**
 * Text of 12 to 19 digits with a correct Luhn check digit.
 *
 * @example
 * validation.add('card', new CreditCard()).setFilters('card', 'alnum') // the filter drops spaces
 */
export class CreditCard extends BuiltInValidator<ValidatorOptions> {
  constructor(options: ValidatorOptions = {}) {
    super(definition, options)
  }
}
