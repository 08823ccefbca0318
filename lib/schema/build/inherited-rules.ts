import type { Class } from '../../../types/class.js'
import { type Attributes, attributesByClass } from '../../attributes/metadata.js'
import type { InheritedRules } from '../../manifest/type-node.js'
import type { Rule } from '../../rules/rule.js'
import type { Shape } from '../shape/shape.js'
import { withFittingRules } from './apply-rule.js'
import { type Place, placeText } from './place.js'
import { tagNotes, tagRules } from './read-tags.js'
import type { ShapeBuilder } from './shape-builder.js'

// A field or a type can inherit the rules that were written on another declaration: `contact: User['email']` has
// those of `User.email`. The manifest lists these declarations under the key `loans`.

/** The attributes of one kind on those declarations. A class that cannot be imported gives none. */
export function inheritedAttributes<Kind extends 'rule' | 'validator' | 'access'>(
  builder: ShapeBuilder,
  inherited: InheritedRules[] = [],
  kind: Kind,
): Attributes[Kind][] {
  return inherited.flatMap(({ owner, member }) => {
    const ownerClass = builder.valueIfLoaded<Class>(owner)
    if (!ownerClass) return []
    return attributesByClass(ownerClass, kind, { member }).flat()
  })
}

/** A copy of the shape with the rules of the inherited attributes and docblock tags, as far as they fit it. */
export function withInheritedRules(
  builder: ShapeBuilder,
  shape: Shape,
  inherited: InheritedRules[] | undefined,
  place: Place,
): Shape {
  if (!inherited) return shape
  for (const source of inherited) reportIfUnreachable(builder, source, place)
  const tags = inherited.flatMap(({ doc }) => doc?.tags ?? [])
  const ofTags = tags.flatMap((tag) => rulesOfInheritedTag(builder, tag, place))
  const ofAttributes = inheritedAttributes(builder, inherited, 'rule')
  return withFittingRules(shape, [...ofAttributes, ...ofTags])
}

/**
 * The shape of a type such as `User['email']`, with that field's rules, description and examples. The field's
 * validators are not inherited, since one such as `Confirmation` reads other fields of its class.
 */
export function withInheritedTypeRules(
  builder: ShapeBuilder,
  shape: Shape,
  inherited: InheritedRules[] | undefined,
  place: Place,
): Shape {
  if (!inherited) return shape
  reportUnrunValidators(builder, inherited, place)
  const ruled = withInheritedRules(builder, shape, inherited, place)

  const { description, examples } = tagNotes(inherited[0]?.doc, ruled) ?? {}
  if (!description && !examples) return ruled
  const notes = { ...ruled.notes }
  if (description) notes.description = description
  if (examples) notes.examples = examples
  return { ...ruled, notes }
}

function reportUnrunValidators(builder: ShapeBuilder, inherited: InheritedRules[], place: Place): void {
  const unrun = inherited.find((source) => {
    if (isFieldItself(source, place)) return false
    return inheritedAttributes(builder, [source], 'validator').length > 0
  })
  if (!unrun) return
  const problem = `it has the type of ${sourceName(builder, unrun)}, whose validators are not run here.`
  const fix = 'Take the whole field with Pick, or write its type out.'
  builder.report([{ code: 'UNREAD_RULE', only: 'input', problem, fix }], place)
}

/**
 * Whether the rules come from the very field that is being built. In `{ [K in keyof User]: User[K] }`, the type of
 * `email` is `User['email']`, but the field is `User.email` too, and so runs its validators.
 */
function isFieldItself({ owner, member }: InheritedRules, { field }: Place): boolean {
  if (!field) return false
  const declarations = [{ owner: field.owner, member: field.name }, ...(field.loans ?? [])]
  return declarations.some((each) => each.owner === owner && each.member === member)
}

/** A bad tag, such as `@minLength many`, is only a warning here. On a field of the type itself it stops start-up. */
function rulesOfInheritedTag(builder: ShapeBuilder, tag: [string, string], place: Place): Rule[] {
  const where = placeText(place)
  try {
    return tagRules({ tags: [tag] }, where)
  } catch (error) {
    if ((error as { code?: string }).code !== 'FST_PHALCON_INVALID_RULE') throw error
    const problem = (error as Error).message.slice(`${where}: `.length)
    const fix = 'It is ignored until it is mended where the type is declared.'
    builder.report([{ code: 'UNREAD_TAG', problem, fix }], place)
    return []
  }
}

function reportIfUnreachable(builder: ShapeBuilder, source: InheritedRules, place: Place): void {
  const reason = builder.whyNotLoaded(source.owner)
  if (reason === undefined) return
  const problem = `the attributes of ${sourceName(builder, source)} are not applied, since`
  builder.report([{ code: 'UNREAD_RULE', problem, fix: reason }], place)
}

/** Such as `User.email`. */
function sourceName({ manifest }: ShapeBuilder, { owner, member }: InheritedRules): string {
  return `${manifest.values[owner!]!.name}.${member}`
}
