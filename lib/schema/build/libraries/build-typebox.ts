import { UnsupportedType } from '../../../diagnostics/errors.js'
import type { SchemaNode } from '../../../manifest/type-node.js'
import { fromJsonSchema } from '../../foreign/from-json-schema.js'
import { formatFinder } from '../../foreign/registered-formats.js'
import { containsCodec } from '../../foreign/typebox-functions.js'
import { reachable } from '../../shape/reachable.js'
import type { Shape } from '../../shape/shape.js'
import { type Place, placeText } from '../place.js'
import type { ShapeBuilder } from '../shape-builder.js'
import { findValue, reportUnreached, valueAt } from './find-value.js'
import { outlineOf } from './outline.js'
import { withholdWriteOnlyFields } from './withhold-write-only.js'

/** The shape of `Static<typeof Schema>` or `StaticDecode<typeof Schema>`, or of one property of them. */
export function buildTypeBox(builder: ShapeBuilder, node: SchemaNode, place: Place): Shape {
  const schema = findSchema(builder, node, place)
  if (typeof schema !== 'object' || schema === null) {
    reportUnreached(builder, node, place)
    return builder.build(node.type ?? { kind: 'never' }, place)
  }
  const shape = convert(builder, schema, node.decodes, place)
  if (!node.property || !node.type) return shape
  if (!containsCodec(schema)) return shape

  // A field of a type such as `Partial<Event>` does not say whether `Event` is a `StaticDecode`. Its type may show it:
  // a `Date` where the schema has a string can only be the codec's result.
  const declared = outlineOf(node.type, builder.manifest, builder.direction, placeText(place)).shape
  const isDecoded = kindsIn(declared) !== kindsIn(shape)
  if (isDecoded) return convert(builder, schema, true, place)
  reportUnrunCodec(builder, place)
  return shape
}

function findSchema(builder: ShapeBuilder, node: SchemaNode, place: Place): unknown {
  // Without a type to fall back on, a schema that cannot be imported stops start-up.
  const exported = node.type ? findValue(builder, node.value, place) : builder.value(node.value, place)
  const schema = valueAt(exported, node.path)
  if (node.property === undefined) return schema
  return valueAt(schema, ['properties', node.property])
}

function convert(builder: ShapeBuilder, schema: object, decodes: boolean | undefined, place: Place): Shape {
  const { direction, rejectsUnknownFields } = builder
  const refuse = (reason: string): Error => new UnsupportedType(placeText(place), reason)
  const findFormat = formatFinder(builder.settings, placeText(place))
  const shape = fromJsonSchema(schema, { direction, rejectsUnknownFields, decodes, findFormat }, refuse)
  if (direction === 'output') withholdWriteOnlyFields(shape)
  return shape
}

/** The kinds of value in a shape at any depth, such as `date,object,string`. An integer counts as a number. */
function kindsIn(root: Shape): string {
  const kinds = new Set(reachable(root).map(({ kind }) => kind))
  kinds.delete('union')
  if (kinds.delete('integer')) kinds.add('number')
  return [...kinds].sort().join()
}

function reportUnrunCodec(builder: ShapeBuilder, place: Place): void {
  const problem =
    'its schema has a codec, which is not run, since a derived type does not show whether it is wanted.'
  const fix =
    'Derive a schema, such as Type.Partial(Schema), export it, and name that with Static or StaticDecode.'
  builder.report([{ code: 'UNREAD_RULE', problem, fix }], place)
}
