import type { ModelNode, TypeNode } from '../../manifest/type-node.js'
import { describeModel } from '../shape/model-description.js'
import type { Field, ObjectShape } from '../shape/shape.js'
import { withoutNull } from '../shape/union.js'
import type { ModelClass } from './build-column.js'
import { buildField } from './build-field.js'
import { buildObject, fieldPlace } from './build-object.js'
import { tagNotes } from './read-tags.js'
import type { Place, ShapeBuilder } from './shape-builder.js'

export function buildModel(builder: ShapeBuilder, node: ModelNode, place: Place): ObjectShape {
  const of = builder.value<ModelClass>(node.class, place)
  const withType = (column: Field): Field => {
    const declared = node.fields.find(({ name }) => name === column.name)
    if (!declared) return column
    // Only the checker knows what `json().$type<Address>()` or `text().$type<Role>()` holds.
    const { kind } = withoutNull(column.shape)
    const isNarrowed = kind === 'unknown' || (kind !== 'enum' && isLiteral(builder, declared.type))
    const shape = isNarrowed ? buildField(builder, declared, fieldPlace(declared, place)).shape : column.shape
    return { ...column, shape, notes: { ...tagNotes(declared.doc, shape), ...column.notes } }
  }
  // Objects are filled in the order in which they were made, so these fields are there in time.
  const added = node.added && buildObject(builder, { kind: 'object', fields: node.added }, place)
  const shape = builder.object(() => [
    ...of[describeModel]()[builder.direction].map(withType),
    ...(added?.fields ?? []),
  ])
  if (builder.direction === 'input') shape.instance = { of, bare: false }
  return shape
}

function isLiteral(builder: ShapeBuilder, node: TypeNode): boolean {
  if (node.kind === 'union') return node.members.some((member) => isLiteral(builder, member))
  return (node.kind === 'ref' ? builder.manifest.types[node.id]!.type : node).kind === 'enum'
}
