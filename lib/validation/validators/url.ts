import { defineRule } from '../../rules/define-rule.js'
import { url } from '../../rules/format.js'
import { BuiltInValidator } from '../field-checks/built-in-validator.js'
import type { ValidatorDefinition } from '../field-checks/compile-field-checks.js'
import { FLAG } from '../options.js'
import type { PerField, ValidatorOptions } from '../validator.js'

/** The options of `Url`. */
export interface UrlOptions extends ValidatorOptions {
  /** At least a `/` must follow the host. */
  pathRequired?: PerField<boolean>
  /** A query that is not empty must follow. */
  queryRequired?: PerField<boolean>
}

function part(key: 'urlPath' | 'urlQuery', pattern: string, template: string | undefined) {
  const regex = new RegExp(pattern)
  return defineRule(key, {
    target: 'string',
    keywords: { pattern },
    test: (text) => regex.test(text),
    template,
  })
}

const definition: ValidatorDefinition<UrlOptions> = {
  name: 'Url',
  options: { pathRequired: FLAG, queryRequired: FLAG },
  compile({ pathRequired, queryRequired, message }) {
    const rules = [url(message)]
    if (pathRequired) rules.push(part('urlPath', '^[^/]*//[^/?#]*/', message))
    if (queryRequired) rules.push(part('urlQuery', '^[^?#]*\\?[^#]', message))
    return {
      rules,
      check(value) {
        const broken = rules.find((rule) => typeof value !== 'string' || !rule.test(value))
        return broken ? [broken] : []
      },
    }
  },
}

/**
 * A URL with a scheme and a host, as `@Url()` takes it.
 *
 * @example
 * validation.add('webhook', new Url({ pathRequired: true }))
 */
export class Url extends BuiltInValidator<UrlOptions> {
  constructor(options: UrlOptions = {}) {
    super(definition, options)
  }
}
