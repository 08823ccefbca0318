import { assertCount, defineRule } from './define-rule.js'
import type { Rule } from './rule.js'

function countCodePoints(text: string): number {
  let count = 0
  for (let index = 0; index < text.length; count++) index += text.codePointAt(index)! > 0xffff ? 2 : 1
  return count
}

export function notBlank(message?: string): Rule {
  return defineRule('notBlank', {
    target: 'string',
    keywords: { minLength: 1, pattern: '\\S' },
    test: (text) => /\S/.test(text),
    template: message,
  })
}

export function minLength(min: number, message?: string): Rule {
  assertCount('minLength', min)
  return defineRule('minLength', {
    target: 'string',
    keywords: { minLength: min },
    test: (text) => text.length >= min * 2 || countCodePoints(text) >= min,
    placeholders: { min },
    template: message,
  })
}

export function maxLength(max: number, message?: string): Rule {
  assertCount('maxLength', max)
  return defineRule('maxLength', {
    target: 'string',
    keywords: { maxLength: max },
    test: (text) => text.length <= max || countCodePoints(text) <= max,
    placeholders: { max },
    template: message,
  })
}
