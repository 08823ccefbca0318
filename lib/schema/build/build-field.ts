import type { Class } from '../../../types/class.js'
import { type FieldAccess, attributesByClass, type Position } from '../../attributes/metadata.js'
import { UnsupportedType } from '../../diagnostics/errors.js'
import type { FieldNode } from '../../manifest/type-node.js'
import type { Field, Shape } from '../shape/shape.js'
import { isNullable, jsonTypes, flatMembers } from '../shape/union.js'
import { withRules } from './apply-rule.js'
import { inheritedAttributes, withFittingRules, withInheritedRules } from './inherited-rules.js'
import { taggedAccess } from './field-access.js'
import { publishValidators } from './publish-validators.js'
import { tagNotes, tagRules } from './read-tags.js'
import { type Place, placeText, type ShapeBuilder } from './shape-builder.js'
import { tagWarnings } from './tag-warnings.js'

/** The class that holds the attributes of a field or a parameter. */
export interface FieldSource {
  owner: Class
  position: Position
  /** Its constructor is not run. */
  bare?: boolean
}

export function buildField(
  builder: ShapeBuilder,
  node: FieldNode,
  place: Place,
  source?: FieldSource,
): Field {
  const { name } = node
  const where = placeText(place)
  if (name === '__proto__') throw new UnsupportedType(where, 'a field cannot be named __proto__. Rename it.')
  const own = <Kind extends 'rule' | 'validator'>(kind: Kind) =>
    source ? attributesByClass(source.owner, kind, source.position).flat() : []
  const rules = [...own('rule'), ...tagRules(node.doc, where)]
  const validators = [
    ...new Set([...own('validator'), ...inheritedAttributes(builder, node.loans, 'validator')]),
  ]
  const declared = builder.build(node.type, place)
  const ruled = node.reshaped ? withFittingRules(declared, rules) : withRules(declared, rules, where)
  const shape = publishValidators(
    withInheritedRules(builder, ruled, node.loans, place),
    name,
    validators,
    where,
  )
  if (node.doc) builder.report(tagWarnings(node.doc, node.reshaped ? undefined : jsonTypes(shape)), place)
  const isOptional = node.optional || node.copied || node.phantom
  const absent =
    builder.direction === 'input' ? whenAbsent(node, shape, where, source) : isOptional ? 'omit' : 'required'
  const access = accessOf(builder, node, source)
  const field: Field = { name, shape, absent, notes: notesOf(node, shape, access) }
  if (validators.length > 0) field.validators = validators
  if (node.copied && !access.includes('readOnly')) field.ownOnly = true
  return field
}

function notesOf({ doc, loans }: FieldNode, shape: Shape, access: FieldAccess[]): Field['notes'] {
  if (!doc && !loans && access.length === 0) return undefined
  const marks = Object.fromEntries(access.map((mark) => [mark, true]))
  const notes = { ...tagNotes(loans?.[0]?.doc, shape), ...tagNotes(doc, shape), ...marks }
  return Object.keys(notes).length > 0 ? notes : undefined
}

/** The marks that keep a field out of requests or responses, from its attributes and its docblocks. */
export function accessOf(builder: ShapeBuilder, node: FieldNode, source?: FieldSource): FieldAccess[] {
  return [
    ...(source ? attributesByClass(source.owner, 'access', source.position).flat() : []),
    ...inheritedAttributes(builder, node.loans, 'access'),
    ...taggedAccess(node, builder.manifest),
  ]
}

function whenAbsent(node: FieldNode, shape: Shape, where: string, source?: FieldSource): Field['absent'] {
  if (typeof node.default === 'object') return node.default
  const isFilledByLibrary =
    shape.notes?.default !== undefined && flatMembers(shape).every((leaf) => leaf.library)
  if (isFilledByLibrary && !node.optional && !node.default) return { value: shape.notes!.default }
  const otherwise = node.optional ? 'omit' : isNullable(shape) ? 'null' : 'required'
  if (!node.default) return otherwise
  // A parameter computes its own default when it is passed undefined.
  if (!source || source.position.parameter !== undefined) return 'omit'
  if (source.bare && node.default === 'probe') return otherwise
  if (source.bare) {
    const fix = 'Give its parameters defaults, or make this default a constant.'
    throw new UnsupportedType(where, `its default is computed by a constructor that needs arguments. ${fix}`)
  }
  const compute = (): unknown => new (source.owner as new () => Record<string, unknown>)()[node.name]
  if (node.default === 'computed') return { compute }
  // A declaration file hides initializers. A value that two instances share is not proof of a constant.
  return compute() === undefined ? otherwise : { compute }
}
