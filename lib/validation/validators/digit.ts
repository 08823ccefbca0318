import { defineRule } from '../../rules/define-rule.js'
import { BuiltInValidator } from '../field-checks/built-in-validator.js'
import type { ValidatorDefinition } from '../field-checks/compile-field-checks.js'
import type { ValidatorOptions } from '../validator.js'

const DIGITS = /^[0-9]+$/

function isDigits(value: unknown): boolean {
  if (typeof value === 'string') return DIGITS.test(value)
  return (typeof value === 'bigint' || Number.isSafeInteger(value)) && Number(value) >= 0
}

const definition: ValidatorDefinition<ValidatorOptions> = {
  name: 'Digit',
  options: {},
  compile({ message }) {
    const shared = { test: isDigits, template: message }
    const text = defineRule('digit', { ...shared, target: 'string', keywords: { pattern: DIGITS.source } })
    const number = defineRule('digit', {
      ...shared,
      target: 'number',
      keywords: { minimum: 0, multipleOf: 1 },
      exact: false,
    })
    return { rules: [text, number], check: (value) => (isDigits(value) ? [] : [text]) }
  },
}

/**
 * Text of the digits 0 to 9, or a whole number of 0 or more.
 *
 * @example
 * validation.add('pin', new Digit())
 */
export class Digit extends BuiltInValidator<ValidatorOptions> {
  constructor(options: ValidatorOptions = {}) {
    super(definition, options)
  }
}
