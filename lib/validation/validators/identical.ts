import { BuiltInValidator } from '../judges/built-in-validator.js'
import type { Definition } from '../judges/compile-judges.js'
import { domainRules, isScalar, membership, type Scalar } from '../judges/domain.js'
import { failure, required } from '../judges/judge.js'
import { FLAG } from '../options.js'
import type { PerField, ValidatorOptions } from '../validator.js'

/** The options of `Identical`. Messages may hold `:accepted`. */
export interface IdenticalOptions extends ValidatorOptions {
  accepted: PerField<Scalar>
  /** A number is not matched by its decimal text. */
  strict?: PerField<boolean>
}

const definition: Definition<IdenticalOptions> = {
  name: 'Identical',
  options: { accepted: ['a string, a number, a boolean or null', isScalar], strict: FLAG },
  compile({ strict = false, message, ...options }) {
    const accepted = required('accepted', options.accepted)
    const matches = membership([accepted], strict)
    const refused = failure('identical', message, { accepted })
    return {
      rules: domainRules([accepted], strict, refused),
      judge: (value) => (matches(value) ? [] : [refused]),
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
