import type { ModelNode } from '../../manifest/type-node.js'
import { describeModel } from '../shape/model-description.js'
import type { Field, ObjectShape } from '../shape/shape.js'
import type { DescribedModel } from './build-column.js'
import { buildObject, fieldPlace } from './build-object.js'
import { withColumnType } from './column-type.js'
import { tagNotes } from './read-tags.js'
import type { Place, ShapeBuilder } from './shape-builder.js'

export function buildModel(builder: ShapeBuilder, node: ModelNode, place: Place): ObjectShape {
  const of = builder.value<DescribedModel>(node.class, place)
  const withType = (column: Field, json: string[]): Field => {
    const declared = node.fields.find(({ name }) => name === column.name)
    if (!declared) return column
    const isJson = json.includes(column.name)
    const shape = withColumnType(builder, column.shape, declared, isJson, fieldPlace(declared, place))
    return { ...column, shape, notes: { ...tagNotes(declared.doc, shape), ...column.notes } }
  }
  // Objects are filled in the order in which they were made, so these fields are there in time.
  const added = node.added && buildObject(builder, { kind: 'object', fields: node.added }, place)
  const shape = builder.object(() => {
    const { [builder.direction]: columns, json } = of[describeModel]()
    return [...columns.map((column) => withType(column, json)), ...(added?.fields ?? [])]
  })
  if (builder.direction === 'input') shape.instance = { of, bare: false }
  return shape
}
