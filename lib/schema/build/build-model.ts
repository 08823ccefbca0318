import type { Class } from '../../../types/class.js'
import type { FieldNode, ModelNode, TypeNode } from '../../manifest/type-node.js'
import { describeModel, type ModelDescription } from '../shape/model-description.js'
import type { Field, ObjectShape, Shape } from '../shape/shape.js'
import { isNullable, jsonTypes, leaves, unionOf, withoutNull } from '../shape/union.js'
import { buildField } from './build-field.js'
import { fieldPlace } from './build-object.js'
import { tagNotes } from './read-tags.js'
import type { Place, ShapeBuilder } from './shape-builder.js'

type ModelClass = Class & { [describeModel](): ModelDescription }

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
  const shape = builder.object(() => of[describeModel]()[builder.direction].map(withType))
  if (builder.direction === 'input') shape.instance = { of, bare: false }
  return shape
}

function isLiteral(builder: ShapeBuilder, node: TypeNode): boolean {
  if (node.kind === 'union') return node.members.some((member) => isLiteral(builder, member))
  return (node.kind === 'ref' ? builder.manifest.types[node.id]!.type : node).kind === 'enum'
}

/** A column in a type that derives from a model, such as `Partial<User>`. A hidden one is left out. */
export function buildColumn(builder: ShapeBuilder, node: FieldNode, place: Place): Field[] {
  const descriptions = node.models!.map((id) => builder.value<ModelClass>(id, place)[describeModel]())
  if (descriptions.some(({ hidden }) => hidden.includes(node.name))) return []
  const column = descriptions[0]!.output.find(({ name }) => name === node.name)
  if (!column) return [buildField(builder, node, place)]
  if (builder.direction === 'input' && column.notes?.readOnly && node.optional) return []
  const stored = withoutNull(column.shape)
  // A Buffer only has a JSON form as a column.
  if (stored.kind === 'bytes') {
    return [{ ...column, absent: node.optional ? 'omit' : 'required', notes: undefined }]
  }
  const field = buildField(builder, node, place)
  if (!isRefinedBy(withoutNull(field.shape), stored)) return [field]
  return [{ ...field, shape: isNullable(field.shape) ? unionOf([stored, { kind: 'null' }]) : stored }]
}

/** The table knows lengths and ranges, unless a mapped type has made the column something else. */
function isRefinedBy(declared: Shape, stored: Shape): boolean {
  if (declared.kind === 'enum')
    return stored.kind === 'enum' && stored.values.length === declared.values.length
  const isWide = leaves(declared).every(({ kind }) =>
    ['string', 'number', 'integer', 'bigint'].includes(kind),
  )
  return isWide && stored.kind !== 'date' && jsonTypes(declared).join() === jsonTypes(stored).join()
}
