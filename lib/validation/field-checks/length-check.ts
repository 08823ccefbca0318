import { ValidationException } from '../../rules/exception.js'
import type { Rule } from '../../rules/rule.js'
import { maxLength, minLength } from '../../rules/string.js'
import { fieldIssue, type FieldCheck } from './field-check.js'

interface LengthBound {
  length?: number
  included?: boolean
  message?: string
}

/** `:min` and `:max` are the shortest and the longest length that pass. */
export function lengthCheck(lower: LengthBound, upper: LengthBound, message: string | undefined): FieldCheck {
  const min = lower.length === undefined ? 0 : lower.length + (lower.included === false ? 1 : 0)
  const max = upper.length === undefined ? Infinity : upper.length - (upper.included === false ? 1 : 0)
  if (min > max) {
    throw new ValidationException(`no length lies between min ${lower.length ?? 0} and max ${upper.length}`)
  }
  const tooShort = fieldIssue('minLength', lower.message ?? message, { min, max })
  const tooLong = fieldIssue('maxLength', upper.message ?? message, { min, max })
  const notText = fieldIssue('type', message, { type: 'string', min, max })

  const rules: Rule[] = []
  if (min > 0) rules.push({ ...minLength(min), ...tooShort })
  if (max < Infinity) rules.push({ ...maxLength(max), ...tooLong })
  return {
    rules,
    check(value) {
      if (typeof value === 'string') return rules.filter((rule) => !rule.test(value))
      return [value == null && min > 0 ? tooShort : notText]
    },
  }
}
