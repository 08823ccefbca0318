import type { ModelNode } from '../../manifest/type-node.js'
import { describeModel } from '../shape/model-description.js'
import type { Field, ObjectShape } from '../shape/shape.js'
import type { DescribedModel } from './build-column.js'
import { buildObject } from './build-object.js'
import { withColumnType } from './column-type.js'
import { fieldPlace, type Place } from './place.js'
import { tagNotes } from './read-tags.js'
import { refuseAudience } from './refuse-audience.js'
import type { ShapeBuilder } from './shape-builder.js'

/**
 * The shape of a model class: the columns of its table, and then any fields that a subclass or
 * an intersection adds.
 */
export function buildModel(builder: ShapeBuilder, node: ModelNode, place: Place): ObjectShape {
  const model = builder.value<DescribedModel>(node.class, place)
  refuseAudience({ owner: model, position: {} }, place)
  // Objects get their fields in the order in which they were made, so this one has them before the model needs them.
  const added = node.added && buildObject(builder, { kind: 'object', fields: node.added }, place)

  const shape = builder.object(() => {
    const description = model[describeModel]()
    const columns = description[builder.direction].map((column) => {
      const isJson = description.json.includes(column.name)
      return withDeclaration(builder, node, column, isJson, place)
    })
    return added ? [...columns, ...added.fields] : columns
  })
  if (builder.direction === 'input') shape.instance = { of: model, bare: false }
  return shape
}

/** Adds to a column what only its source shows: its `$type` and its docblock. */
function withDeclaration(
  builder: ShapeBuilder,
  node: ModelNode,
  column: Field,
  isJson: boolean,
  place: Place,
): Field {
  const declared = node.fields.find(({ name }) => name === column.name)
  if (!declared) return column
  const shape = withColumnType(builder, column.shape, declared, isJson, fieldPlace(declared, place))
  const notes = { ...tagNotes(declared.doc, shape), ...column.notes }
  return { ...column, shape, notes }
}
