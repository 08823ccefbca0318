import type { FieldMessage } from '../../rules/default-messages.js'
import { rulesBrokenBy } from '../../rules/rule-cost.js'
import type { Rule } from '../../rules/rule.js'
import type { Shape } from '../shape/shape.js'
import { flatMembers } from '../shape/union.js'
import { type Keywords, mergeKeywords } from '../typebox/rule-keywords.js'

/** A member of a key's type that has rules, such as `Mail` in `Record<Mail | 'other', T>`. */
type RuledKeyType = Shape & { rules: Rule[] }

/**
 * The rule of a `Record<Mail, T>`: each key must pass the rules of the key's type, unless it is a named field or a
 * literal of that type. There is none if some member of the key's type has no rules, and so takes any key.
 */
export function keyRules(key: Shape, fieldNames: string[]): Rule[] | undefined {
  const members = flatMembers(key)
  const keyTypes = members.filter(({ kind }) => kind === 'string' || kind === 'integer')
  if (keyTypes.length === 0) return undefined
  if (!keyTypes.every(hasRules)) return undefined

  const namedKeys = [...fieldNames, ...members.flatMap(literalKeys)]
  const isAllowed = (name: string): boolean =>
    namedKeys.includes(name) || keyTypes.some((type) => passes(name, type))
  return [
    {
      name: 'propertyNames',
      target: 'object',
      keywords: keywordsOf(keyTypes, namedKeys),
      exact: false,
      test: (record) => Object.keys(record as object).every(isAllowed),
      message: keysMessage(keyTypes),
    },
  ]
}

function hasRules(shape: Shape): shape is RuledKeyType {
  return Boolean(shape.rules)
}

function literalKeys(member: Shape): string[] {
  return member.kind === 'enum' ? member.values.map(String) : []
}

function passes(name: string, { kind, rules }: RuledKeyType): boolean {
  const value = kind === 'string' ? name : Number(name)
  return rulesBrokenBy(rules, value).length === 0
}

/** The issue has the code and the params of the first rule. */
function keysMessage(keyTypes: RuledKeyType[]): FieldMessage {
  const message = (field: string): string => keyTypes.map((type) => messageOf(type, field)).join(', or ')
  return Object.assign(message, keyTypes[0]!.rules[0]?.message)
}

/** Such as `contacts keys must be a valid email address`. */
function messageOf({ rules }: RuledKeyType, field: string): string {
  return rules.map((rule) => rule.message(`${field} keys`)).join(' and ')
}

/** JSON Schema sees every key as a string, so it cannot say what the rules of an integer key are. */
function keywordsOf(keyTypes: RuledKeyType[], namedKeys: string[]): Keywords {
  if (keyTypes.some(({ kind }) => kind !== 'string')) return {}
  const schemas = keyTypes.map(({ rules }) => mergeKeywords(rules.map(({ keywords }) => keywords)))
  if (namedKeys.length > 0) schemas.unshift({ enum: namedKeys })
  return { propertyNames: schemas.length === 1 ? schemas[0] : { anyOf: schemas } }
}
