import type { StandardNode } from '../../../manifest/type-node.js'
import { fromJsonSchema } from '../../foreign/from-json-schema.js'
import {
  entryOf,
  isStandardSchema,
  hasObjectLevelRules,
  standardJsonSchema,
  type StandardSchema,
  stripsUnknownKeys,
  runStandardSchema,
} from '../../foreign/standard-schema.js'
import { reachable } from '../../shape/reachable.js'
import type { LibraryValidator, Shape } from '../../shape/shape.js'
import { mapMembers, fitsInUrl } from '../../shape/union.js'
import { type Place, placeText, type ShapeBuilder } from '../shape-builder.js'
import { completeFromResult, completeFromType } from './complete.js'
import { declaredPart } from './declared-part.js'
import { findValue, reportUnreached, valueAt } from './find-value.js'
import { outlineOf } from './outline.js'

/** The shape of a type that names a Zod, Valibot or ArkType schema. */
export function buildStandard(builder: ShapeBuilder, node: StandardNode, place: Place): Shape {
  if (builder.direction === 'output' && (node.entry ?? node.givesInput))
    return builder.build(node.type, place)
  const whole = valueAt(findValue(builder, node.value, place), node.path)
  const schema = (node.entry ?? []).reduce(entryOf, whole)
  if (!isStandardSchema(schema)) {
    reportUnreached(builder, node, place)
    return builder.build(node.type, place)
  }
  if (builder.direction === 'output') return responseShape(builder, node, schema, place)
  if (node.entry && hasObjectLevelRules(whole)) reportPartialUse(builder, node, place)
  return requestShape(builder, node, schema, place)
}

function reportPartialUse(builder: ShapeBuilder, { value }: StandardNode, place: Place): void {
  const { name, file, line } = builder.manifest.values[value!]!
  const problem =
    'a request takes only some of its fields, or adds others, so its rules for the whole object do not apply.'
  const fix = "Derive a schema with the library's own methods, export it, and name that in the type."
  builder.report([{ code: 'UNREAD_RULE', problem, fix }], { ...place, at: `${file}:${line}`, member: name })
}

class NoShape extends Error {}

/** What the schema says of itself, if it says anything that a shape can hold. */
function describe(
  builder: ShapeBuilder,
  node: StandardNode,
  schema: StandardSchema,
  place: Place,
): Shape | undefined {
  const { direction, rejectsUnknownFields } = builder
  const json = standardJsonSchema(schema, direction)
  const key = [node.value, ...(node.path ?? []), ...(node.entry ?? [])].join('.')
  const describes = { key, name: place.type ?? node.name }
  try {
    return json && fromJsonSchema(json, { direction, rejectsUnknownFields, describes }, () => new NoShape())
  } catch (error) {
    if (error instanceof NoShape) return undefined
    throw error
  }
}

function requestShape(
  builder: ShapeBuilder,
  node: StandardNode,
  schema: StandardSchema,
  place: Place,
): Shape {
  const { manifest, rejectsUnknownFields } = builder
  const outline = (type = node.type): Shape => outlineOf(type, manifest, 'input', placeText(place)).shape
  const described = describe(builder, node, schema, place)
  const shape = described ?? outline(node.input)
  if (described) completeFromType(described, outline(node.input))
  const { shape: result, isWhole } = outlineOf(node.type, manifest, 'input', placeText(place))
  const isClean = isWhole && !node.givesInput && stripsUnknownKeys(schema)
  completeFromResult(shape, result)
  if (rejectsUnknownFields)
    for (const part of reachable(shape)) if (part.kind === 'object') part.closed = true
  const library: LibraryValidator = {
    rejectsUnknownFields,
    async validate(sent) {
      const verdict = await runStandardSchema(schema, sent)
      if (isClean || !('value' in verdict)) return verdict
      return { value: declaredPart(result, node.givesInput ? sent : verdict.value, sent) }
    },
  }
  const judged = mapMembers(shape, (leaf) => ({ ...leaf, library }))
  // A missing body never reaches its schema, so it must not count as having a default.
  const mayBeBody = !node.entry && !fitsInUrl(shape)
  return mayBeBody ? { ...judged, notes: { ...judged.notes, default: undefined } } : judged
}

/** A response is not validated. The schema only describes it, where it knows all that the type does. */
function responseShape(
  builder: ShapeBuilder,
  node: StandardNode,
  schema: StandardSchema,
  place: Place,
): Shape {
  const { shape: typed, isWhole } = outlineOf(node.type, builder.manifest, 'output', placeText(place))
  const described = isWhole && describe(builder, node, schema, place)
  if (!described) return builder.build(node.type, place)
  completeFromType(described, typed)
  for (const part of reachable(described)) {
    if (part.kind !== 'object') continue
    part.withheld = part.fields.filter(({ shape }) => shape.notes?.writeOnly)
    part.fields = part.fields.filter((field) => !part.withheld!.includes(field))
  }
  return described
}
