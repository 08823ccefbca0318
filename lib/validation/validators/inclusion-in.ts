import { BuiltInValidator } from '../judges/built-in-validator.js'
import type { Definition } from '../judges/compile-judges.js'
import { DOMAIN_OPTIONS, domainRules, membership, type DomainOptions } from '../judges/domain.js'
import { failure, required } from '../judges/judge.js'

const definition: Definition<DomainOptions> = {
  name: 'InclusionIn',
  options: DOMAIN_OPTIONS,
  compile({ strict = false, message, ...options }) {
    const domain = [...required('domain', options.domain)]
    const includes = membership(domain, strict)
    const refused = failure('oneOf', message, { domain })
    return {
      rules: domainRules(domain, strict, refused),
      judge: (value) => (includes(value) ? [] : [refused]),
    }
  },
}

/**
 * One of a list of values.
 *
 * @example
 * validation.add('status', new InclusionIn({ domain: ['draft', 'published'] }))
 */
export class InclusionIn extends BuiltInValidator<DomainOptions> {
  constructor(options: DomainOptions) {
    super(definition, options)
  }
}
