import { assertCount, defineRule } from './define-rule.js'
import { hasDuplicates } from './has-duplicates.js'
import type { Rule } from './rule.js'

export function minItems(min: number, message?: string): Rule {
  assertCount('minItems', min)
  return defineRule('minItems', {
    target: 'array',
    keywords: { minItems: min },
    test: (items) => items.length >= min,
    placeholders: { min },
    template: message,
  })
}

export function maxItems(max: number, message?: string): Rule {
  assertCount('maxItems', max)
  return defineRule('maxItems', {
    target: 'array',
    keywords: { maxItems: max },
    test: (items) => items.length <= max,
    placeholders: { max },
    template: message,
  })
}

export function uniqueItems(message?: string): Rule {
  return defineRule('uniqueItems', {
    target: 'array',
    keywords: { uniqueItems: true },
    // The rule also refuses items that only become equal once they are hydrated, such as two spellings of one `Date`.
    exact: false,
    test: (items) => !hasDuplicates(items),
    template: message,
  })
}
