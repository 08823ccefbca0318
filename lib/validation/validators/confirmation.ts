import { isSame } from '../is-same.js'
import { BuiltInValidator } from '../field-checks/built-in-validator.js'
import type { ValidatorDefinition } from '../field-checks/compile-field-checks.js'
import { fieldIssue, required } from '../field-checks/field-check.js'
import { FLAG, TEXT } from '../options.js'
import type { PerField, ValidatorOptions } from '../validator.js'

/** The options of `Confirmation`. Messages may hold `:with`. */
export interface ConfirmationOptions extends ValidatorOptions {
  /** The field to compare with. */
  with: PerField<string>
  /** What `:with` becomes, in place of that field's label. */
  labelWith?: PerField<string>
  ignoreCase?: PerField<boolean>
}

const definition: ValidatorDefinition<ConfirmationOptions> = {
  name: 'Confirmation',
  options: {
    with: ["a field's name", (value) => typeof value === 'string' && value !== ''],
    labelWith: TEXT,
    ignoreCase: FLAG,
  },
  compile({ labelWith, ignoreCase, message, ...options }) {
    const other = required('with', options.with)
    const comparable = (value: unknown) =>
      ignoreCase && typeof value === 'string' ? value.toLowerCase() : (value ?? null)
    return {
      checksAbsence: true,
      check(value, validation) {
        if (isSame(comparable(value), comparable(validation.getValue(other)))) return []
        return [fieldIssue('confirmation', message, { with: labelWith ?? validation.getLabel(other) })]
      },
    }
  },
}

/**
 * The same value as another field has.
 *
 * @example
 * validation.add('password', new Confirmation({ with: 'confirmPassword' }))
 */
export class Confirmation extends BuiltInValidator<ConfirmationOptions> {
  constructor(options: ConfirmationOptions) {
    super(definition, options)
  }
}
