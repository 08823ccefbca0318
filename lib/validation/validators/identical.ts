import { BuiltInValidator } from '../field-checks/built-in-validator.js'
import type { ValidatorDefinition } from '../field-checks/compile-field-checks.js'
import { domainRules, isScalar, membership, type DomainValue } from '../field-checks/domain.js'
import { fieldIssue, required } from '../field-checks/field-check.js'
import { FLAG } from '../options.js'
import type { PerField, ValidatorOptions } from '../validator.js'

/** The options of `Identical`. Messages may hold `:accepted`. */
export interface IdenticalOptions extends ValidatorOptions {
  accepted: PerField<DomainValue>
  /** A number is not matched by its decimal text. */
  strict?: PerField<boolean>
}

const definition: ValidatorDefinition<IdenticalOptions> = {
  name: 'Identical',
  options: { accepted: ['a string, a number, a boolean or null', isScalar], strict: FLAG },
  compile({ strict = false, message, ...options }) {
    const accepted = required('accepted', options.accepted)
    const matches = membership([accepted], strict)
    const issue = fieldIssue('identical', message, { accepted })
    return {
      rules: domainRules([accepted], strict, issue),
      check: (value) => (matches(value) ? [] : [issue]),
    }
  },
}

/**
 * One given value.
 *
 * @example
 * validation.add('terms', new Identical({ accepted: 'yes' }))
 */
export class Identical extends BuiltInValidator<IdenticalOptions> {
  constructor(options: IdenticalOptions) {
    super(definition, options)
  }
}
