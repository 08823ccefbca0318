import { defineRule } from '../../rules/define-rule.js'
import { BuiltInValidator } from '../field-checks/built-in-validator.js'
import type { ValidatorDefinition } from '../field-checks/compile-field-checks.js'
import { textCheck } from '../field-checks/field-check.js'
import type { ValidatorOptions } from '../validator.js'

const definition: ValidatorDefinition<ValidatorOptions> = {
  name: 'Alnum',
  options: {},
  compile: ({ message }) =>
    textCheck(
      defineRule('alnum', {
        target: 'string',
        keywords: { pattern: '^[\\p{L}\\p{Nd}][\\p{L}\\p{M}\\p{Nd}]*$' },
        test: (text) => /^[\p{L}\p{Nd}]/u.test(text) && !/[^\p{L}\p{M}\p{Nd}]/u.test(text),
        template: message,
      }),
    ),
}

/**
 * One or more letters or digits of any script.
 *
 * @example
 * validation.add('username', new Alnum())
 */
export class Alnum extends BuiltInValidator<ValidatorOptions> {
  constructor(options: ValidatorOptions = {}) {
    super(definition, options)
  }
}
