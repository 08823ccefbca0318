import { BuiltInValidator } from '../field-checks/built-in-validator.js'
import type { ValidatorDefinition } from '../field-checks/compile-field-checks.js'
import { DOMAIN_OPTIONS, domainRules, membership, type DomainOptions } from '../field-checks/domain.js'
import { fieldIssue, required } from '../field-checks/field-check.js'

const definition: ValidatorDefinition<DomainOptions> = {
  name: 'InclusionIn',
  options: DOMAIN_OPTIONS,
  compile({ strict = false, message, ...options }) {
    const domain = [...required('domain', options.domain)]
    const includes = membership(domain, strict)
    const issue = fieldIssue('oneOf', message, { domain })
    return {
      rules: domainRules(domain, strict, issue),
      check: (value) => (includes(value) ? [] : [issue]),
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
