import { fieldMessage, type MessageKey } from '../../rules/default-messages.js'
import { ValidationException } from '../../rules/exception.js'
import type { Rule } from '../../rules/rule.js'
import type { Traits } from '../describe-validator.js'
import type { Validation } from '../validation.js'

/**
 * One thing that is wrong with a field's value.
 * A rule has a `message` too, so a broken rule can stand for its own issue.
 */
export type FieldIssue = Pick<Rule, 'message'>

/**
 * A value's issues.
 * `Callback` may run another validator, which appends its own messages, and then gives whether that passed.
 */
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
