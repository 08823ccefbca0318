import { email } from '../../rules/format.js'
import { BuiltInValidator } from '../field-checks/built-in-validator.js'
import type { ValidatorDefinition } from '../field-checks/compile-field-checks.js'
import { textCheck } from '../field-checks/field-check.js'
import { FLAG } from '../options.js'
import type { PerField, ValidatorOptions } from '../validator.js'

/** The options of `Email`. */
export interface EmailOptions extends ValidatorOptions {
  /** Also takes letters beyond ASCII, as in `info@bücher.example`. */
  allowUTF8?: PerField<boolean>
}

const definition: ValidatorDefinition<EmailOptions> = {
  name: 'Email',
  options: { allowUTF8: FLAG },
  compile: ({ message, allowUTF8 }) => textCheck(email(message, allowUTF8)),
}

/**
 * An email address, as `@Email()` takes it.
 *
 * @example
 * validation.add('email', new Email({ message: ':field does not look right' }))
 */
export class Email extends BuiltInValidator<EmailOptions> {
  constructor(options: EmailOptions = {}) {
    super(definition, options)
  }
}
