import type { Class } from '../../../types/class.js'
import type { FieldNode } from '../../manifest/type-node.js'
import { describeModel, type ModelDescription } from '../shape/model-description.js'
import type { Field, Shape } from '../shape/shape.js'
import { flatMembers, isNullable, jsonTypes, unionOf, withoutNull } from '../shape/union.js'
import { buildField } from './build-field.js'
import { type Place, placeText } from './place.js'
import type { ShapeBuilder } from './shape-builder.js'

/** A class that extends `Model(table)`. */
export type DescribedModel = Class & { [describeModel](): ModelDescription }

/**
 * Whether a field is left out because a model hides its column.
 * One that only may be such a column is too, with a warning.
 */
export function isHiddenColumn(builder: ShapeBuilder, field: FieldNode, place: Place): boolean {
  const { name, column, models } = field
  if (!column) return false
  // A request gives no secret away, so there only a type that derives from a model loses the column.
  if (builder.direction === 'input' && !models) return false
  if (!column.maybeHiddenBy) return Boolean(column.hidden)

  builder.settings.warn({
    code: 'HIDDEN_COLUMN',
    place: placeText(place),
    problem: `it may be a column that ${column.maybeHiddenBy} hides, and its type does not tell, so it is left out.`,
    fix: `Leave it out of the type or, if it is meant, name it in an object of your own: { ${name}: row.${name} }.`,
  })
  return true
}

/**
 * The field for a column in a type that derives from a model, such as `Partial<User>`.
 * The list is empty if it is left out.
 */
export function buildColumn(builder: ShapeBuilder, node: FieldNode, place: Place): Field[] {
  const models = node.models!.map((id) => builder.value<DescribedModel>(id, place)[describeModel]())
  if (models.some(({ hidden }) => hidden.includes(node.name))) return []

  // All these models have the same table.
  const model = models[0]!
  const column = model.output.find(({ name }) => name === node.name)
  if (!column) return [buildField(builder, node, place)]
  if (builder.direction === 'output') return [fieldOfColumn(builder, node, column, place)]
  return requestFieldOfColumn(builder, node, column, model, place)
}

/** A request is read like an insert: it lacks a generated column such as `id`, and may lack one that has a default. */
function requestFieldOfColumn(
  builder: ShapeBuilder,
  node: FieldNode,
  column: Field,
  model: ModelDescription,
  place: Place,
): Field[] {
  // A manifest of format 1 does not tell how a column was chosen. It was then always required.
  const chosen = node.column?.chosen ?? 'required'
  const isGenerated = column.notes?.readOnly === true
  // `Pick<User, 'id'>` asks for a generated column, which `Partial<User>` and `Omit<User, 'name'>` do not.
  const isAskedFor = !node.optional && chosen !== 'unasked'
  if (isGenerated && !isAskedFor) return []

  const field = fieldOfColumn(builder, node, column, place)
  if (chosen === 'required') return [field]
  const isFilledByDatabase = isGenerated || model.defaulted.includes(node.name)
  return isFilledByDatabase ? [{ ...field, absent: 'omit' }] : [field]
}

/**
 * The field as its type declares it, with the column's own shape where that says more, such as
 * a `varchar`'s length.
 */
function fieldOfColumn(builder: ShapeBuilder, node: FieldNode, column: Field, place: Place): Field {
  const stored = withoutNull(column.shape)
  // A Buffer only has a JSON form as a column, so its declared type cannot be built.
  if (stored.kind === 'bytes') {
    const absent = node.optional ? 'omit' : 'required'
    return { ...column, absent, notes: undefined }
  }
  const field = buildField(builder, node, place)
  if (!isTypeOfColumn(withoutNull(field.shape), stored)) return field
  const shape = isNullable(field.shape) ? unionOf([stored, { kind: 'null' }]) : stored
  return { ...field, shape }
}

const plainKinds = ['string', 'number', 'integer', 'bigint']

/** Whether a field still has its column's type. A mapped type may have changed it, as from a `Date` to a string. */
function isTypeOfColumn(declared: Shape, stored: Shape): boolean {
  if (declared.kind === 'enum')
    return stored.kind === 'enum' && stored.values.length === declared.values.length
  if (stored.kind === 'date') return false
  if (!flatMembers(declared).every(({ kind }) => plainKinds.includes(kind))) return false
  return jsonTypes(declared).join() === jsonTypes(stored).join()
}
