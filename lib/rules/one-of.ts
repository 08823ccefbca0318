import { badArgument } from './bad-argument.js'
import { defineRule } from './define-rule.js'
import type { Rule } from './rule.js'

export type JsonScalar = string | number | boolean | null

export function isJsonScalar(value: unknown): value is JsonScalar {
  return value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value)
}

export function oneOf(values: readonly JsonScalar[], message?: string): Rule {
  if (!Array.isArray(values) || values.length === 0 || ![...values].every(isJsonScalar)) {
    throw badArgument('enum', 'a list of one or more strings, numbers or booleans', values)
  }
  const allowed = new Set<unknown>(values)
  return defineRule('oneOf', {
    target: 'scalar',
    keywords: { enum: [...allowed] },
    test: (value) => allowed.has(value),
    placeholders: { domain: [...allowed] },
    template: message,
  })
}
