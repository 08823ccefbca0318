import { email } from '../../rules/format.js'
import { BuiltInValidator } from '../judges/built-in-validator.js'
import type { Definition } from '../judges/compile-judges.js'
import { textJudge } from '../judges/judge.js'
import type { ValidatorOptions } from '../validator.js'

const definition: Definition<ValidatorOptions> = {
  name: 'Email',
  options: {},
  compile: ({ message }) => textJudge(email(message)),
}

/**
 * An email address, as `@Email()` takes it.
 *
 * @example
 * validation.add('email', new Email({ message: ':field does not look right' }))
 */
export class Email extends BuiltInValidator<ValidatorOptions> {
  constructor(options: ValidatorOptions = {}) {
    super(definition, options)
  }
}
