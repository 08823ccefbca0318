import { InvalidRule } from '../../diagnostics/errors.js'
import type { Rule } from '../../rules/rule.js'
import type { Shape } from '../shape/shape.js'
import { jsonTypes, flatMembers } from '../shape/union.js'

type RuleList = 'rules' | 'published'

function fitsLeaf(shape: Shape, rule: Rule): boolean {
  if (shape.kind === 'bigint') return rule.target === 'number'
  if (shape.kind === 'date') return ['date-time', 'date'].includes(rule.keywords.format as string)
  if (shape.kind === 'unknown' || shape.kind === 'null') return false
  const types: string[] = jsonTypes(shape)
  if (rule.target !== 'scalar') return types.includes(rule.target)
  const choices = rule.keywords.enum as unknown[] | undefined
  return types.some((type) => choices?.some((choice) => typeof choice === type) ?? type === 'string')
}

/** A copy of the shape with the rule on every part that it fits, or undefined if it fits none. */
export function withRule(
  shape: Shape,
  rule: Rule,
  slot: RuleList = 'rules',
  within: Shape[] = [],
): Shape | undefined {
  if (within.includes(shape)) return undefined
  const inner = (part: Shape): Shape | undefined => withRule(part, rule, slot, [...within, shape])
  // With a rule of its own, it is no longer the named type.
  const identity = undefined
  if (shape.kind === 'union') {
    const members = shape.members.map(inner)
    if (!members.some(Boolean)) return undefined
    return { ...shape, identity, members: members.map((member, index) => member ?? shape.members[index]!) }
  }
  if (shape.kind === 'array' && rule.target !== 'array') {
    const items = inner(shape.items)
    return items && { ...shape, identity, items }
  }
  if (!fitsLeaf(shape, rule)) return undefined
  if (shape.kind === 'date') return isDay(rule, slot) ? { ...shape, identity, day: true } : shape
  if (shape[slot]?.some((each) => isSameRule(each, rule))) return shape
  return { ...shape, identity, [slot]: [...(shape[slot] ?? []), rule] }
}

/** A rule may reach a field by several ways, and must refuse a value once. */
function isSameRule(one: Rule, other: Rule): boolean {
  return (
    one.message('') === other.message('') && JSON.stringify(one.keywords) === JSON.stringify(other.keywords)
  )
}

/** A validator judges the `Date` that it is given, so it cannot make a day of it. */
function isDay(rule: Rule, slot: RuleList): boolean {
  return rule.keywords.format === 'date' && slot === 'rules'
}

function describe(shape: Shape, depth = 0): string {
  const names = flatMembers(shape).map((leaf) => {
    if (leaf.kind === 'array' && depth < 3) return `array of ${describe(leaf.items, depth + 1)}`
    return leaf.kind === 'enum' ? jsonTypes(leaf).join(' or ') : leaf.kind === 'date' ? 'Date' : leaf.kind
  })
  return names.join(' or ')
}

export function withRules(shape: Shape, rules: Rule[], place: string): Shape {
  return rules.reduce((current, rule) => {
    const ruled = withRule(current, rule)
    if (ruled) return ruled
    const hint =
      rule.target === 'string' && jsonTypes(shape).includes('number') ? ' @Min and @Max bound a number.' : ''
    throw new InvalidRule(
      place,
      `${rule.name} does not fit the type ${describe(shape)}. Remove it, or change the type.${hint}`,
    )
  }, shape)
}
