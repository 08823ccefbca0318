import type { Class } from '../../../types/class.js'
import type { FieldNode } from '../../manifest/type-node.js'
import { describeModel, type ModelDescription } from '../shape/model-description.js'
import type { Field, Shape } from '../shape/shape.js'
import { isNullable, jsonTypes, flatMembers, unionOf, withoutNull } from '../shape/union.js'
import { buildField } from './build-field.js'
import { type Place, placeText, type ShapeBuilder } from './shape-builder.js'

export type DescribedModel = Class & { [describeModel](): ModelDescription }

/** A field that is a hidden column stays out of answers. So does one that may be, with a warning. */
export function isHiddenColumn(
  builder: ShapeBuilder,
  { name, column, models }: FieldNode,
  place: Place,
): boolean {
  // A request gives nothing away, so only the types that derive from a model lose the column there.
  if (!column || (builder.direction === 'input' && !models)) return false
  if (column.maybeHiddenBy) {
    builder.settings.warn({
      code: 'HIDDEN_COLUMN',
      place: placeText(place),
      problem: `it may be a column that ${column.maybeHiddenBy} hides, and its type does not tell, so it is left out.`,
      fix: `Leave it out of the type or, if it is meant, name it in an object of your own: { ${name}: row.${name} }.`,
    })
  }
  return Boolean(column.hidden || column.maybeHiddenBy)
}

/** A column in a type that derives from a model, such as `Partial<User>`. A hidden one is left out. */
export function buildColumn(builder: ShapeBuilder, node: FieldNode, place: Place): Field[] {
  const descriptions = node.models!.map((id) => builder.value<DescribedModel>(id, place)[describeModel]())
  if (descriptions.some(({ hidden }) => hidden.includes(node.name))) return []
  const column = descriptions[0]!.output.find(({ name }) => name === node.name)
  if (!column) return [buildField(builder, node, place)]
  if (builder.direction === 'output') return [refined(builder, node, column, place)]

  // As in an insert, the database makes a generated column and fills in a default.
  const isGenerated = column.notes?.readOnly === true
  // A manifest of format 1 does not tell how a column was chosen, and demands it.
  const chosen = node.column?.chosen ?? 'required'
  if (isGenerated && (node.optional || chosen === 'unasked')) return []
  const field = refined(builder, node, column, place)
  const isFilledIn = isGenerated || descriptions[0]!.defaulted.includes(node.name)
  return [isFilledIn && chosen !== 'required' ? { ...field, absent: 'omit' } : field]
}

function refined(builder: ShapeBuilder, node: FieldNode, column: Field, place: Place): Field {
  const stored = withoutNull(column.shape)
  // A Buffer only has a JSON form as a column.
  if (stored.kind === 'bytes')
    return { ...column, absent: node.optional ? 'omit' : 'required', notes: undefined }
  const field = buildField(builder, node, place)
  if (!isRefinedBy(withoutNull(field.shape), stored)) return field
  return { ...field, shape: isNullable(field.shape) ? unionOf([stored, { kind: 'null' }]) : stored }
}

/** The table knows lengths and ranges, unless a mapped type has made the column something else. */
function isRefinedBy(declared: Shape, stored: Shape): boolean {
  if (declared.kind === 'enum')
    return stored.kind === 'enum' && stored.values.length === declared.values.length
  const isWide = flatMembers(declared).every(({ kind }) =>
    ['string', 'number', 'integer', 'bigint'].includes(kind),
  )
  return isWide && stored.kind !== 'date' && jsonTypes(declared).join() === jsonTypes(stored).join()
}
