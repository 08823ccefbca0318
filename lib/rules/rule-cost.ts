import type { Rule } from './rule.js'

const sizeKeywords = new Set([
  'minLength',
  'maxLength',
  'minItems',
  'maxItems',
  'minProperties',
  'maxProperties',
])

/** Whether a rule only bounds a length or a count. */
export function isSizeRule({ keywords }: Rule): boolean {
  const names = Object.keys(keywords)
  return names.length > 0 && names.every((name) => sizeKeywords.has(name))
}

/** A pattern can take seconds on a long text, and so can a format or `uniqueItems`. `@NotBlank` cannot. */
export function isCostlyRule(rule: Rule): boolean {
  const isNotBlank = rule.keywords.pattern === '\\S'
  return !isNotBlank && !isSizeRule(rule)
}

/** The order for a test that stops at the first broken rule, so that a length guards the pattern beside it. */
export function cheapestFirst(rules: Rule[]): Rule[] {
  return rules.toSorted((a, b) => Number(isCostlyRule(a)) - Number(isCostlyRule(b)))
}

/** The rules that a value breaks. Once a length or a count has failed, the costly ones do not run. */
export function rulesBrokenBy(rules: Rule[], value: unknown): Rule[] {
  const hasWrongSize = rules.some((rule) => isSizeRule(rule) && !rule.test(value))
  const rulesToRun = hasWrongSize ? rules.filter((rule) => !isCostlyRule(rule)) : rules
  return rulesToRun.filter((rule) => !rule.test(value))
}

/** The items of a list that has more than this are not looked at. */
export function maxItemsOf(rules: Rule[] = []): number {
  const limits = rules.map(({ keywords }) => (keywords.maxItems as number | undefined) ?? Infinity)
  return Math.min(...limits)
}
