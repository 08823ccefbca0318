import type { Rule } from '../rules/rule.js'
import { skippedValues } from './options.js'
import type { AnyValidator } from './validator.js'

/** What the document and the upload reader can know of a validator. */
export interface ValidatorDescription {
  /** The constraints that JSON Schema can express. Their keywords accept what `allowEmpty` skips. */
  rules: Rule[]
  allowsEmpty: boolean
  /** It must also run when an optional field is absent or null. */
  checksAbsence: boolean
  maxFileSize?: number
  fileTypes?: string[]
}

export type Traits = Partial<Omit<ValidatorDescription, 'allowsEmpty'>>

/** The method by which a built-in validator gives its traits for a field. */
export const describe = Symbol.for('fastify-phalcon-openapi.describe')

function exempt(rule: Rule, skipped: readonly unknown[]): Rule {
  const isOfTargetType = (value: unknown) => {
    if (rule.target === 'array') return Array.isArray(value)
    return rule.target === 'scalar'
      ? /string|number|boolean/.test(typeof value)
      : typeof value === rule.target
  }
  const refused = skipped.filter((value) => isOfTargetType(value) && !rule.test(value))
  if (refused.length === 0) return rule
  return {
    ...rule,
    keywords: { anyOf: [rule.keywords, { enum: [...new Set(refused)] }] },
    test: (value) => refused.includes(value) || rule.test(value),
    exact: false,
  }
}

export function describeValidator(validator: AnyValidator, field: string): ValidatorDescription {
  const traits = (validator as { [describe]?(field: string): Traits })[describe]?.(field) ?? {}
  const skipped = skippedValues(validator, field)
  return {
    ...traits,
    rules: (traits.rules ?? []).map((rule) => exempt(rule, skipped)),
    allowsEmpty: skipped.length > 0,
    checksAbsence: traits.checksAbsence ?? false,
  }
}
