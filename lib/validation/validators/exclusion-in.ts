import { isJsonScalar } from '../../rules/one-of.js'
import { BuiltInValidator } from '../judges/built-in-validator.js'
import type { Definition } from '../judges/compile-judges.js'
import { DOMAIN_OPTIONS, membership, type DomainOptions } from '../judges/domain.js'
import { failure, required } from '../judges/judge.js'

const definition: Definition<DomainOptions> = {
  name: 'ExclusionIn',
  options: DOMAIN_OPTIONS,
  compile({ strict = false, message, ...options }) {
    const domain = [...required('domain', options.domain)]
    const includes = membership(domain, strict)
    const refused = failure('noneOf', message, { domain })
    const listed = [...new Set(domain.filter(isJsonScalar))]
    const keywords = { not: { enum: listed } }
    const test = (value: unknown) => !includes(value)
    return {
      rules:
        listed.length > 0
          ? [{ name: 'noneOf', target: 'scalar', keywords, exact: false, test, ...refused }]
          : [],
      judge: (value) => (includes(value) ? [refused] : []),
    }
  },
}

/**
 * None of a list of values.
 *
 * @example
 * validation.add('username', new ExclusionIn({ domain: ['admin', 'root'] }))
 */
export class ExclusionIn extends BuiltInValidator<DomainOptions> {
  constructor(options: DomainOptions) {
    super(definition, options)
  }
}
