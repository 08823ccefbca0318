import type { Class } from '../../../types/class.js'
import { attributesByClass } from '../../attributes/metadata.js'
import type { FieldNode, ObjectNode } from '../../manifest/type-node.js'
import type { Field, ObjectShape } from '../shape/shape.js'
import { buildField } from './build-field.js'
import { buildColumn, isWithheld } from './build-column.js'
import { needsClass, needsOwner } from './needed-values.js'
import { publishValidations } from './publish-validators.js'
import type { Place, ShapeBuilder } from './shape-builder.js'

export function fieldPlace(field: FieldNode, { at, member, type }: Place): Place {
  return { at: field.at ?? at, member: `${type ?? member}.${field.name}` }
}

export function buildObject(builder: ShapeBuilder, node: ObjectNode, place: Place): ObjectShape {
  const { direction, manifest } = builder
  const of =
    node.class && needsClass(node.class, direction, manifest)
      ? builder.value<Class>(node.class, place)
      : undefined
  const validations = attributesByClass(of ?? null, 'validation')
    .flat()
    .map((Validation) => new Validation())

  const build = (field: FieldNode): Field[] => {
    const here = fieldPlace(field, place)
    if (isWithheld(builder, field, here)) return []
    if (field.models) return buildColumn(builder, field, here)
    const id = node.class ?? field.owner
    const owner = !node.class && needsOwner(field, direction, manifest) ? builder.value<Class>(id!, here) : of
    const source = owner && {
      owner,
      position: { member: field.name },
      bare: manifest.values[id!]!.bare === true,
    }
    return [buildField(builder, field, here, source)]
  }
  const shape = builder.object(() =>
    node.fields.flatMap(build).map((field) => publishValidations(field, validations)),
  )
  if (node.rest) Object.assign(shape, { rest: builder.build(node.rest, place), keyPattern: node.keyPattern })
  if (of && direction === 'input') {
    shape.instance = { of, bare: manifest.values[node.class!]!.bare === true }
    if (validations.length > 0) shape.validations = validations
  }
  return shape
}
