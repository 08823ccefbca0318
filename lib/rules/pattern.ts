import { defineRule } from './define-rule.js'
import { publishPattern } from './pattern/publish-pattern.js'
import { readPattern, type Pattern } from './pattern/read-pattern.js'
import type { Rule } from './rule.js'

export function patternRule({ regex, shown }: Pattern, message?: string): Rule {
  const published = publishPattern(regex)
  return defineRule('pattern', {
    target: 'string',
    keywords: published ? { pattern: published.source } : {},
    exact: published?.exact ?? false,
    test(text) {
      regex.lastIndex = 0
      try {
        return regex.test(text)
      } catch {
        // Several megabytes of text can overflow the regex engine's backtracking stack.
        return false
      }
    },
    placeholders: { pattern: shown },
    template: message,
  })
}

/** Takes a RegExp, a PCRE string with delimiters, or a bare source. */
export function pattern(regex: RegExp | string, message?: string): Rule {
  return patternRule(readPattern(regex), message)
}
