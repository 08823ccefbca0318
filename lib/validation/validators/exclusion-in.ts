import { isJsonScalar } from '../../rules/one-of.js'
import { BuiltInValidator } from '../field-checks/built-in-validator.js'
import type { ValidatorDefinition } from '../field-checks/compile-field-checks.js'
import { DOMAIN_OPTIONS, membership, type DomainOptions } from '../field-checks/domain.js'
import { fieldIssue, required } from '../field-checks/field-check.js'

const definition: ValidatorDefinition<DomainOptions> = {
  name: 'ExclusionIn',
  options: DOMAIN_OPTIONS,
  compile({ strict = false, message, ...options }) {
    const domain = [...required('domain', options.domain)]
    const includes = membership(domain, strict)
    const issue = fieldIssue('noneOf', message, { domain })
    const listed = [...new Set(domain.filter(isJsonScalar))]
    const keywords = { not: { enum: listed } }
    const test = (value: unknown) => !includes(value)
    return {
      rules:
        listed.length > 0
          ? [{ name: 'noneOf', target: 'scalar', keywords, exact: false, test, ...issue }]
          : [],
      check: (value) => (includes(value) ? [issue] : []),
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
