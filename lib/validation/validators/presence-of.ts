import { defineRule } from '../../rules/define-rule.js'
import { BuiltInValidator } from '../field-checks/built-in-validator.js'
import type { ValidatorDefinition } from '../field-checks/compile-field-checks.js'
import type { ValidatorOptions } from '../validator.js'

const isPresent = (value: unknown) => value !== undefined && value !== null && value !== ''

const definition: ValidatorDefinition<ValidatorOptions> = {
  name: 'PresenceOf',
  options: {},
  compile({ message }) {
    const rule = defineRule('required', {
      target: 'string',
      keywords: { minLength: 1 },
      test: isPresent,
      template: message,
    })
    return { rules: [rule], checksAbsence: true, check: (value) => (isPresent(value) ? [] : [rule]) }
  },
}

/**
 * Anything but `undefined`, `null` and `''`.
 *
 * @example
 * validation.add('name', new PresenceOf()).setFilters('name', 'trim') // the filter makes blanks fail too
 */
export class PresenceOf extends BuiltInValidator<ValidatorOptions> {
  constructor(options: ValidatorOptions = {}) {
    super(definition, options)
  }
}
