import { fieldMessage, type MessageKey } from '../../rules/default-messages.js'
import { ValidationException } from '../../rules/exception.js'
import type { Rule } from '../../rules/rule.js'
import type { Traits } from '../describe-validator.js'
import type { Validation } from '../validation.js'

/** Something wrong with a value. Every rule is one. */
export type FieldIssue = Pick<Rule, 'message'>

/** What is wrong with a value, or the outcome of other validators that have left their own messages. */
type FieldCheckResult = readonly FieldIssue[] | boolean

/** A built-in validator, made ready for one field's options. */
export interface FieldCheck extends Traits {
  check(value: unknown, validation: Validation, field: string): FieldCheckResult | Promise<FieldCheckResult>
}

export function fieldIssue(
  key: MessageKey,
  template: string | undefined,
  placeholders: Record<string, unknown> = {},
): FieldIssue {
  return { message: fieldMessage(key, placeholders, template) }
}

/** A check of one rule for strings. A value that is no string gets the same issue. */
export function textCheck(rule: Rule): FieldCheck {
  return { rules: [rule], check: (value) => (typeof value === 'string' && rule.test(value) ? [] : [rule]) }
}

export function required<Value>(name: string, value: Value | undefined): Value {
  if (value === undefined) throw new ValidationException(`option ${name} is required`)
  return value
}
