import { defineRule } from '../../rules/define-rule.js'
import { BuiltInValidator } from '../field-checks/built-in-validator.js'
import type { ValidatorDefinition } from '../field-checks/compile-field-checks.js'
import { textCheck } from '../field-checks/field-check.js'
import type { ValidatorOptions } from '../validator.js'

const definition: ValidatorDefinition<ValidatorOptions> = {
  name: 'Alpha',
  options: {},
  compile: ({ message }) =>
    textCheck(
      defineRule('alpha', {
        target: 'string',
        keywords: { pattern: '^\\p{L}[\\p{L}\\p{M}]*$' },
        test: (text) => /^\p{L}/u.test(text) && !/[^\p{L}\p{M}]/u.test(text),
        template: message,
      }),
    ),
}

/**
 * One or more letters of any script, with their combining marks.
 *
 * @example
 * validation.add('firstName', new Alpha())
 */
export class Alpha extends BuiltInValidator<ValidatorOptions> {
  constructor(options: ValidatorOptions = {}) {
    super(definition, options)
  }
}
