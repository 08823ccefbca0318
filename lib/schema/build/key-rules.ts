import type { Rule } from '../../rules/rule.js'
import type { Shape } from '../shape/shape.js'
import { flatMembers } from '../shape/union.js'
import { mergeKeywords } from '../typebox/rule-keywords.js'

/** The rule of a `Record<Mail, T>`: each key but the declared ones must pass the rules of the key's type. */
export function keyRules(key: Shape, fields: string[]): Rule[] | undefined {
  const listed = flatMembers(key).flatMap((leaf) => (leaf.kind === 'enum' ? leaf.values.map(String) : []))
  const declared = [...fields, ...listed]
  const choices = flatMembers(key).flatMap((leaf) =>
    leaf.kind === 'string' || leaf.kind === 'integer' ? [leaf] : [],
  )
  if (choices.length === 0 || choices.some(({ rules }) => !rules)) return undefined
  const fits = (name: string): boolean =>
    declared.includes(name) ||
    choices.some(({ kind, rules }) =>
      rules!.every((rule) => rule.test(kind === 'string' ? name : Number(name))),
    )
  const schemas = choices.map(({ rules }) => mergeKeywords(rules!.map(({ keywords }) => keywords)))
  const allowed = [...(declared.length > 0 ? [{ enum: declared }] : []), ...schemas]
  const isText = choices.every(({ kind }) => kind === 'string')
  return [
    {
      name: 'propertyNames',
      target: 'object',
      keywords: isText ? { propertyNames: allowed.length === 1 ? allowed[0] : { anyOf: allowed } } : {},
      exact: false,
      test: (record) => Object.keys(record as object).every(fits),
      message: (field) =>
        choices
          .map(({ rules }) => rules!.map((rule) => rule.message(`${field} keys`)).join(' and '))
          .join(', or '),
    },
  ]
}
