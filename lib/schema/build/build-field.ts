import { UnsupportedType } from '../../diagnostics/errors.js'
import type { FieldAccess } from '../../attributes/metadata.js'
import type { FieldNode } from '../../manifest/type-node.js'
import type { Rule } from '../../rules/rule.js'
import type { AnyValidator } from '../../validation/validator.js'
import type { Field, Notes, Shape } from '../shape/shape.js'
import { isNullable, jsonTypes, unionOf } from '../shape/union.js'
import { withFittingRules, withRules } from './apply-rule.js'
import { taggedAccess } from './field-access.js'
import { type FieldSource, ownAttributes } from './field-source.js'
import { inheritedAttributes, withInheritedRules } from './inherited-rules.js'
import { type Place, placeText } from './place.js'
import { publishValidators } from './publish-validators.js'
import { tagNotes, tagRules } from './read-tags.js'
import { refuseAudience } from './refuse-audience.js'
import type { ShapeBuilder } from './shape-builder.js'
import { defaultTagWarnings, tagWarnings } from './tag-warnings.js'
import { whenAbsentFromRequest, whenAbsentFromResponse } from './when-absent.js'

/** Joins the type of a field or a parameter with its attributes, its docblock and the rules that it inherits. */
export function buildField(
  builder: ShapeBuilder,
  node: FieldNode,
  place: Place,
  source?: FieldSource,
): Field {
  const { name } = node
  const where = placeText(place)
  if (name === '__proto__') throw new UnsupportedType(where, 'a field cannot be named __proto__. Rename it.')
  if (source) refuseAudience(source, place)

  const rules = [...ownAttributes(source, 'rule'), ...tagRules(node.doc, where)]
  const validators = validatorsOf(builder, node, source)
  const ruled = ruledShape(builder, node, rules, place)
  const declared = publishValidators(ruled, name, validators, where)
  reportTags(builder, node, declared, place)
  const shape = builder.direction === 'output' ? withResponseForms(declared, node) : declared

  const absent =
    builder.direction === 'input'
      ? whenAbsentFromRequest(node, shape, where, source)
      : whenAbsentFromResponse(node)
  const access = accessOf(builder, node, source)
  const field: Field = { name, shape, absent, notes: notesOf(node, shape, access) }
  if (validators.length > 0) field.validators = validators
  if (node.copied && !access.includes('readOnly')) field.ownOnly = true
  if (node.inResponse?.relation) field.relation = true
  if (node.losesDefault) field.losesDefault = true
  return field
}

/** Adds the null or the text that an ORM may give, whatever the field's type says. */
function withResponseForms(shape: Shape, { inResponse }: FieldNode): Shape {
  if (!inResponse || shape.kind === 'unknown') return shape
  const members = [shape]
  if (inResponse.text) members.push({ kind: 'string' })
  if (inResponse.nullable && !isNullable(shape)) members.push({ kind: 'null' })
  return unionOf(members)
}

/** A field's `readOnly` and `writeOnly` marks, from its attributes and its docblocks. */
export function accessOf(builder: ShapeBuilder, node: FieldNode, source?: FieldSource): FieldAccess[] {
  return [
    ...ownAttributes(source, 'access'),
    ...inheritedAttributes(builder, node.loans, 'access'),
    ...taggedAccess(node, builder.manifest),
  ]
}

function validatorsOf(builder: ShapeBuilder, node: FieldNode, source?: FieldSource): AnyValidator[] {
  const own = ownAttributes(source, 'validator')
  const inherited = inheritedAttributes(builder, node.loans, 'validator')
  return [...new Set([...own, ...inherited])]
}

/** The field's type, with its own rules and then the inherited ones. */
function ruledShape(builder: ShapeBuilder, node: FieldNode, rules: Rule[], place: Place): Shape {
  const declared = builder.build(node.type, place)
  // Where a mapped type has changed the field's type, a rule that no longer fits is no mistake.
  const ruled = node.reshaped
    ? withFittingRules(declared, rules)
    : withRules(declared, rules, placeText(place))
  return withInheritedRules(builder, ruled, node.loans, place)
}

function reportTags(builder: ShapeBuilder, node: FieldNode, shape: Shape, place: Place): void {
  if (!node.doc) return
  // An `@example` was written for the field's original type, so it is not held against one that a mapped type gave.
  const types = node.reshaped ? undefined : jsonTypes(shape)
  builder.report(tagWarnings(node.doc, types), place)
  builder.report(defaultTagWarnings(node), place)
}

/** The field's own docblock wins over that of the first declaration that it inherits from. */
function notesOf(
  { doc, loans: inherited }: FieldNode,
  shape: Shape,
  access: FieldAccess[],
): Notes | undefined {
  const notes: Notes = { ...tagNotes(inherited?.[0]?.doc, shape), ...tagNotes(doc, shape) }
  for (const mark of access) notes[mark] = true
  return Object.keys(notes).length > 0 ? notes : undefined
}
