import { cheapestFirst } from '../../rules/rule-cost.js'
import type { Rule } from '../../rules/rule.js'
import type { Shape } from '../../schema/shape/shape.js'
import { jsonTypes } from '../../schema/shape/union.js'
import type { GeneratedCode } from '../generated-code.js'
import { brokenRules } from './own-issues.js'

/**
 * The expressions that test a shape's rules, for a `value` that is known to be of the shape's type.
 * For `@Min(1)` it writes `(x >= 1 || c0.test(x))`, where `c0` is the rule.
 */
export function ruleTests(code: GeneratedCode, shape: Shape, value: string): string[] {
  const { kind, rules = [] } = shape
  if (rules.length === 0) return []
  if (kind === 'bigint') return [noRuleIsBroken(code, shape, `BigInt(${value})`)]
  const types = jsonTypes(shape)
  // In an enum such as `1 | 'all'`, only the value tells which rules apply.
  if (types.length > 1) return [noRuleIsBroken(code, shape, value)]

  const applying = rules.filter(({ target }) => target === 'scalar' || target === types[0])
  return cheapestFirst(applying).map((rule) => ruleTest(code, rule, value))
}

function noRuleIsBroken(code: GeneratedCode, shape: Shape, value: string): string {
  return `${code.call(brokenRules, code.constant(shape), value)}.length === 0`
}

function ruleTest(code: GeneratedCode, rule: Rule, value: string): string {
  const test = `${code.constant(rule)}.test(${value})`
  const shortcut = shortcutFor(rule, value)
  return shortcut ? `(${shortcut} || ${test})` : test
}

/**
 * A cheaper test, which the commonest valid values pass and no invalid one does.
 * The rule's own test decides on the rest.
 */
function shortcutFor({ keywords, exact }: Rule, value: string): string | undefined {
  if (!exact) return undefined
  // Text that begins with a visible ASCII character is not blank.
  if (isNotBlank(keywords)) return `(${value}.charCodeAt(0) > 0x20 && ${value}.charCodeAt(0) < 0x7f)`

  const entries = Object.entries(keywords)
  if (entries.length !== 1) return undefined
  const [keyword, bound] = entries[0]!
  if (!Number.isFinite(bound)) return undefined
  return boundShortcut(keyword, bound as number, value)
}

function isNotBlank(keywords: Rule['keywords']): boolean {
  if (Object.keys(keywords).length !== 2) return false
  return keywords.pattern === '\\S' && keywords.minLength === 1
}

function boundShortcut(keyword: string, bound: number, value: string): string | undefined {
  switch (keyword) {
    case 'minimum':
      return `${value} >= ${bound}`
    case 'maximum':
      return `${value} <= ${bound}`
    // The rules count code points, each of which adds one or two to a string's `length`.
    case 'minLength':
      return `${value}.length >= ${2 * bound}`
    case 'maxLength':
      return `${value}.length <= ${bound}`
    default:
      return undefined
  }
}
