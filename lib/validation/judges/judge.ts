import { fieldMessage, type MessageKey } from '../../rules/default-messages.js'
import { ValidationException } from '../../rules/exception.js'
import type { Rule } from '../../rules/rule.js'
import type { Traits } from '../describe-validator.js'
import type { Validation } from '../validation.js'

/** Something wrong with a value. Every rule is one. */
export type Failure = Pick<Rule, 'message'>

/** What is wrong with a value, or the outcome of other validators that have left their own messages. */
type Verdict = readonly Failure[] | boolean

/** A built-in validator, made ready for one field's options. */
export interface Judge extends Traits {
  judge(value: unknown, validation: Validation, field: string): Verdict | Promise<Verdict>
}

export function failure(
  key: MessageKey,
  template: string | undefined,
  placeholders: Record<string, unknown> = {},
): Failure {
  return { message: fieldMessage(key, placeholders, template) }
}

/** Judges by one rule for strings, which any other value fails too. */
export function textJudge(rule: Rule): Judge {
  return { rules: [rule], judge: (value) => (typeof value === 'string' && rule.test(value) ? [] : [rule]) }
}

export function required<Value>(name: string, value: Value | undefined): Value {
  if (value === undefined) throw new ValidationException(`option ${name} is required`)
  return value
}
