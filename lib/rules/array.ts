import { assertCount, defineRule } from './define-rule.js'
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

/** The same text for equal JSON values, whatever the order of their keys. */
function canonical(value: unknown): string {
  if (typeof value === 'string' || value instanceof Date) return JSON.stringify(value)
  if (typeof value !== 'object' || value === null) return String(value)
  if (Array.isArray(value)) return `[${value.map(canonical).join()}]`
  const members = Object.entries(value).map(([key, member]) => `${JSON.stringify(key)}:${canonical(member)}`)
  return `{${members.sort().join()}}`
}

export function uniqueItems(message?: string): Rule {
  return defineRule('uniqueItems', {
    target: 'array',
    keywords: { uniqueItems: true },
    // The rule also refuses items that only become equal once they are hydrated, such as two spellings of one `Date`.
    exact: false,
    test: (items) => new Set(items.map(canonical)).size === items.length,
    template: message,
  })
}
