import type { Class } from '../../../types/class.js'
import { type Attributes, attributesByClass } from '../../attributes/metadata.js'
import type { TypeWarning, InheritedRules } from '../../manifest/type-node.js'
import type { Rule } from '../../rules/rule.js'
import type { Shape } from '../shape/shape.js'
import { withRule } from './apply-rule.js'
import { type Place, placeText } from './place.js'
import { tagNotes, tagRules } from './read-tags.js'
import type { ShapeBuilder } from './shape-builder.js'

/** The attributes of the fields that rules are borrowed from, as far as their classes can be reached. */
export function inheritedAttributes<Kind extends 'rule' | 'validator' | 'access'>(
  builder: ShapeBuilder,
  loans: InheritedRules[] = [],
  kind: Kind,
): Attributes[Kind][] {
  return loans.flatMap(({ owner, member }) => {
    const loaded = owner ? builder.loaded(owner) : undefined
    return loaded && 'value' in loaded
      ? attributesByClass(loaded.value as Class, kind, { member }).flat()
      : []
  })
}

/** A rule for text has nothing to say once a mapped or a conditional type has made a number of it. */
export function withFittingRules(shape: Shape, rules: Rule[]): Shape {
  return rules.reduce((current, rule) => withRule(current, rule) ?? current, shape)
}

export function withInheritedRules(
  builder: ShapeBuilder,
  shape: Shape,
  loans: InheritedRules[] | undefined,
  place: Place,
): Shape {
  if (!loans) return shape
  builder.report(
    loans.flatMap((loan) => unreachable(builder, loan)),
    place,
  )
  const tagged = loans.flatMap(({ doc }) => (doc?.tags ?? []).flatMap((tag) => lentTag(builder, tag, place)))
  return withFittingRules(shape, [...inheritedAttributes(builder, loans, 'rule'), ...tagged])
}

/** The rules of a type such as `User['email']`. A validator may ask for the rest of its class, so it stays there. */
export function withInheritedTypeRules(
  builder: ShapeBuilder,
  shape: Shape,
  loans: InheritedRules[] | undefined,
  place: Place,
): Shape {
  const validated = loans?.find(
    (loan) => !isRunAlready(loan, place) && inheritedAttributes(builder, [loan], 'validator').length > 0,
  )
  if (validated) {
    const problem = `it has the type of ${builder.manifest.values[validated.owner!]!.name}.${validated.member}, whose validators are not run here.`
    const fix = 'Take the whole field with Pick, or write its type out.'
    builder.report([{ code: 'UNREAD_RULE', only: 'input', problem, fix }], place)
  }
  const ruled = withInheritedRules(builder, shape, loans, place)
  const { description, examples } = tagNotes(loans?.[0]?.doc, ruled) ?? {}
  if (!description && !examples) return ruled
  return {
    ...ruled,
    notes: { ...ruled.notes, ...(description && { description }), ...(examples && { examples }) },
  }
}

/** A mapped type's `T[K]` is that very field, whose validators its property has taken over. */
function isRunAlready({ owner, member }: InheritedRules, { field }: Place): boolean {
  const own = field && [{ owner: field.owner, member: field.name }, ...(field.loans ?? [])]
  return own?.some((each) => each.owner === owner && each.member === member) ?? false
}

function lentTag(builder: ShapeBuilder, tag: [string, string], place: Place): Rule[] {
  try {
    return tagRules({ tags: [tag] }, placeText(place))
  } catch (error) {
    if ((error as { code?: string }).code !== 'FST_PHALCON_INVALID_RULE') throw error
    const problem = (error as Error).message.slice(placeText(place).length + 2)
    builder.report(
      [{ code: 'UNREAD_TAG', problem, fix: 'It is ignored until it is mended where the type is declared.' }],
      place,
    )
    return []
  }
}

function unreachable(builder: ShapeBuilder, { owner, member }: InheritedRules): TypeWarning[] {
  const loaded = owner && builder.loaded(owner)
  if (!loaded || 'value' in loaded) return []
  const problem = `the attributes of ${builder.manifest.values[owner]!.name}.${member} are not applied, since`
  return [{ code: 'UNREAD_RULE', problem, fix: loaded.reason }]
}
