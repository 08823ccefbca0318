import { UnsupportedType } from '../../../diagnostics/errors.js'
import type { SchemaNode } from '../../../manifest/type-node.js'
import { fromJsonSchema } from '../../foreign/from-json-schema.js'
import { containsCodec } from '../../foreign/typebox-functions.js'
import { reachable } from '../../shape/reachable.js'
import type { Shape } from '../../shape/shape.js'
import { type Place, placeText, type ShapeBuilder } from '../shape-builder.js'
import { findValue, reportUnreached, valueAt } from './find-value.js'
import { outlineOf } from './outline.js'

/** The shape of `Static<typeof Schema>` or `StaticDecode<typeof Schema>`, or of one property of them. */
export function buildTypeBox(builder: ShapeBuilder, node: SchemaNode, place: Place): Shape {
  const { direction, rejectsUnknownFields, manifest } = builder
  const steps = [...(node.path ?? []), ...(node.property === undefined ? [] : ['properties', node.property])]
  // Without a type to fall back on, a schema that is out of reach stops start-up.
  const root = node.type ? findValue(builder, node.value, place) : builder.value(node.value, place)
  const schema = valueAt(root, steps)
  if (typeof schema !== 'object' || schema === null) {
    reportUnreached(builder, node, place)
    return builder.build(node.type ?? { kind: 'never' }, place)
  }
  const refuse = (reason: string): Error => new UnsupportedType(placeText(place), reason)
  const convert = (decodes?: boolean): Shape =>
    fromJsonSchema(schema, { direction, rejectsUnknownFields, decodes }, refuse)
  const shape = convert(node.decodes)
  if (!node.property || !node.type || !containsCodec(schema)) return shape

  // A field of `Partial<…>` does not say whether it came through `StaticDecode`, unless its type shows it.
  if (kindsIn(outlineOf(node.type, manifest, direction, placeText(place)).shape) !== kindsIn(shape))
    return convert(true)
  const problem =
    'its schema has a codec, which is not run, since a derived type does not show whether it is wanted.'
  const fix =
    'Derive a schema, such as Type.Partial(Schema), export it, and name that with Static or StaticDecode.'
  builder.report([{ code: 'UNREAD_RULE', problem, fix }], place)
  return shape
}

function kindsIn(root: Shape): string {
  const kinds = reachable(root).map(({ kind }) => (kind === 'integer' ? 'number' : kind))
  return [...new Set(kinds)]
    .filter((kind) => kind !== 'union')
    .sort()
    .join()
}
