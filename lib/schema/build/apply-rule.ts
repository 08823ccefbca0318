import { InvalidRule } from '../../diagnostics/errors.js'
import type { Rule } from '../../rules/rule.js'
import type { Shape, UnionShape } from '../shape/shape.js'
import { flatMembers, jsonTypes } from '../shape/union.js'

/** Where on a shape a rule goes: among those that are enforced, or those that only the document shows. */
type RuleList = 'rules' | 'published'

/**
 * A copy of the shape with these rules.
 * One that fits no part of it, such as `@Email()` on a number, stops start-up.
 */
export function withRules(shape: Shape, rules: Rule[], place: string): Shape {
  let result = shape
  for (const rule of rules) {
    const ruled = withRule(result, rule)
    if (!ruled) throw unfitRuleError(shape, rule, place)
    result = ruled
  }
  return result
}

/**
 * A copy of the shape with those of the rules that fit it. The others are skipped: `@Email()` on a field has nothing
 * to say once a mapped type has made that field a boolean.
 */
export function withFittingRules(shape: Shape, rules: Rule[], list: RuleList = 'rules'): Shape {
  let result = shape
  for (const rule of rules) result = withRule(result, rule, list) ?? result
  return result
}

/**
 * A copy of the shape with the rule on every part that it fits, or undefined if it fits none. On `string[] | null`,
 * `@Email()` goes to the items. A copy has no `identity`, since with a rule of its own it is no longer the named type.
 * `ancestors` are the shapes around this one, which end the walk through a recursive type.
 */
function withRule(
  shape: Shape,
  rule: Rule,
  list: RuleList = 'rules',
  ancestors: Shape[] = [],
): Shape | undefined {
  if (ancestors.includes(shape)) return undefined
  if (shape.kind === 'union') return withRuleOnMembers(shape, rule, list, [...ancestors, shape])
  if (shape.kind === 'array' && rule.target !== 'array') {
    const items = withRule(shape.items, rule, list, [...ancestors, shape])
    if (!items) return undefined
    return { ...shape, identity: undefined, items }
  }
  if (!fits(shape, rule)) return undefined
  if (shape.kind === 'date') {
    if (!makesDay(rule, list)) return shape
    return { ...shape, identity: undefined, day: true }
  }
  const present = shape[list] ?? []
  if (present.some((each) => isSameRule(each, rule))) return shape
  return { ...shape, identity: undefined, [list]: [...present, rule] }
}

function withRuleOnMembers(
  union: UnionShape,
  rule: Rule,
  list: RuleList,
  ancestors: Shape[],
): Shape | undefined {
  const ruled = union.members.map((member) => withRule(member, rule, list, ancestors))
  if (!ruled.some(Boolean)) return undefined
  const members = union.members.map((member, index) => ruled[index] ?? member)
  return { ...union, identity: undefined, members }
}

/** Whether a rule is about values of a shape, which is no union. */
function fits(shape: Shape, rule: Rule): boolean {
  switch (shape.kind) {
    case 'bigint':
      return rule.target === 'number'
    case 'date':
      return ['date-time', 'date'].includes(rule.keywords.format as string)
    case 'unknown':
    case 'null':
      return false
  }
  const types: string[] = jsonTypes(shape)
  if (rule.target !== 'scalar') return types.includes(rule.target)
  const choices = rule.keywords.enum as unknown[] | undefined
  if (!choices) return types.includes('string')
  return choices.some((choice) => types.includes(typeof choice))
}

/**
 * A rule may reach a field twice, as from its attribute and from its alias.
 * A value must still get one issue for it.
 */
function isSameRule(one: Rule, other: Rule): boolean {
  if (one.message('') !== other.message('')) return false
  return JSON.stringify(one.keywords) === JSON.stringify(other.keywords)
}

/**
 * `@Format('date')` on a `Date` makes its JSON a day, such as `2030-01-31`. A validator's rule does not, since a
 * validator is given the `Date` and never sees the text.
 */
function makesDay(rule: Rule, list: RuleList): boolean {
  return rule.keywords.format === 'date' && list === 'rules'
}

function unfitRuleError(shape: Shape, rule: Rule, place: string): Error {
  const isTextRuleOnNumber = rule.target === 'string' && jsonTypes(shape).includes('number')
  const advice = isTextRuleOnNumber ? ' @Min and @Max bound a number.' : ''
  return new InvalidRule(
    place,
    `${rule.name} does not fit the type ${typeText(shape)}. Remove it, or change the type.${advice}`,
  )
}

/** Such as `array of string or null`. */
function typeText(shape: Shape, depth = 0): string {
  return flatMembers(shape)
    .map((member) => memberText(member, depth))
    .join(' or ')
}

function memberText(member: Shape, depth: number): string {
  if (member.kind === 'array' && depth < 3) return `array of ${typeText(member.items, depth + 1)}`
  if (member.kind === 'enum') return jsonTypes(member).join(' or ')
  if (member.kind === 'date') return 'Date'
  return member.kind
}
