import { defineRule } from '../../rules/define-rule.js'
import { BuiltInValidator } from '../judges/built-in-validator.js'
import type { Definition } from '../judges/compile-judges.js'
import { textJudge } from '../judges/judge.js'
import type { ValidatorOptions } from '../validator.js'

const definition: Definition<ValidatorOptions> = {
  name: 'Alnum',
  options: {},
  compile: ({ message }) =>
    textJudge(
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
