import type { Class } from '../../../types/class.js'
import { attributesByClass, type Position } from '../../attributes/metadata.js'
import { UnsupportedType } from '../../diagnostics/errors.js'
import type { FieldNode } from '../../manifest/type-node.js'
import type { Field, Shape } from '../shape/shape.js'
import { isNullable } from '../shape/union.js'
import { withRules } from './apply-rule.js'
import { publishValidators } from './publish-validators.js'
import { tagNotes, tagRules } from './read-tags.js'
import { type Place, placeText, type ShapeBuilder } from './shape-builder.js'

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
  const rules = source ? attributesByClass(source.owner, 'rule', source.position).flat() : []
  const validators = source ? attributesByClass(source.owner, 'validator', source.position).flat() : []
  const ruled = withRules(builder.build(node.type, place), [...rules, ...tagRules(node.doc, where)], where)
  const shape = publishValidators(ruled, name, validators, where)
  const absent =
    builder.direction === 'input'
      ? whenAbsent(node, shape, where, source)
      : node.optional
        ? 'omit'
        : 'required'
  return {
    name,
    shape,
    absent,
    notes: tagNotes(node.doc, shape),
    ...(validators.length > 0 && { validators }),
  }
}

function whenAbsent(node: FieldNode, shape: Shape, where: string, source?: FieldSource): Field['absent'] {
  if (typeof node.default === 'object') return node.default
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
