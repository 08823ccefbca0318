import type { StandardNode, TypeNode } from '../../../manifest/type-node.js'
import { fromJsonSchema } from '../../foreign/from-json-schema.js'
import {
  entryOf,
  hasObjectLevelRules,
  isStandardSchema,
  runStandardSchema,
  standardJsonSchema,
  type StandardSchema,
  stripsUnknownKeys,
} from '../../foreign/standard-schema.js'
import { reachable } from '../../shape/reachable.js'
import type { LibraryValidator, ObjectShape, Shape } from '../../shape/shape.js'
import { fitsInUrl, mapMembers } from '../../shape/union.js'
import { type Place, placeText } from '../place.js'
import type { ShapeBuilder } from '../shape-builder.js'
import { completeFromResult, completeFromType } from './complete.js'
import { declaredPart } from './declared-part.js'
import { findValue, reportUnreached, valueAt } from './find-value.js'
import { type Outline, outlineOf } from './outline.js'
import { withholdWriteOnlyFields } from './withhold-write-only.js'

/**
 * The shape of a type that names a Zod, Valibot or ArkType schema, such as
 * `z.infer<typeof User>`, or one field of it.
 */
export function buildStandard(builder: ShapeBuilder, node: StandardNode, place: Place): Shape {
  const isResponse = builder.direction === 'output'
  const isWholeOutput = !node.entry && !node.givesInput
  if (isResponse && !isWholeOutput) return builder.build(node.type, place)

  const wholeSchema = valueAt(findValue(builder, node.value, place), node.path)
  const schema = (node.entry ?? []).reduce(entryOf, wholeSchema)
  if (!isStandardSchema(schema)) {
    reportUnreached(builder, node, place)
    return builder.build(node.type, place)
  }
  if (isResponse) return responseShape(builder, node, schema, place)
  if (node.entry && hasObjectLevelRules(wholeSchema)) reportPartialUse(builder, node, place)
  return requestShape(builder, node, schema, place)
}

/** `Pick<z.infer<typeof User>, 'email'>` runs the schema of `email`, but not a `refine` of the whole `User`. */
function reportPartialUse(builder: ShapeBuilder, { value }: StandardNode, place: Place): void {
  const { name, file, line } = builder.manifest.values[value!]!
  const problem =
    'a request takes only some of its fields, or adds others, so its rules for the whole object do not apply.'
  const fix = "Derive a schema with the library's own methods, export it, and name that in the type."
  builder.report([{ code: 'UNREAD_RULE', problem, fix }], { ...place, at: `${file}:${line}`, member: name })
}

/** The library validates a request. The shape describes what a client sends, and holds the library's validator. */
function requestShape(
  builder: ShapeBuilder,
  node: StandardNode,
  schema: StandardSchema,
  place: Place,
): Shape {
  const sent = sentShape(builder, node, schema, place)
  const result = outline(builder, node.type, place)
  completeFromResult(sent, result.shape)
  if (builder.rejectsUnknownFields) {
    for (const object of objectsIn(sent)) object.closed = true
  }
  const inputType = outline(builder, node.input ?? node.type, place).shape
  const library = { ...libraryValidator(builder, node, schema, result), inputType }
  const shape = mapMembers(sent, (member) => ({ ...member, library }))

  // A missing body never reaches its schema, so the schema's default would not be applied to it.
  const mayBeBody = !node.entry && !fitsInUrl(sent)
  if (!mayBeBody) return shape
  return { ...shape, notes: { ...shape.notes, default: undefined } }
}

/** What a client sends: the library's own description if it has one, or else the schema's input type. */
function sentShape(builder: ShapeBuilder, node: StandardNode, schema: StandardSchema, place: Place): Shape {
  const described = describedShape(builder, node, schema, place)
  const typed = outline(builder, node.input ?? node.type, place).shape
  if (!described) return typed
  completeFromType(described, typed)
  return described
}

/** Runs the schema, and gives the action only the keys that `result`, the declared type, has. */
function libraryValidator(
  { rejectsUnknownFields }: ShapeBuilder,
  { givesInput }: StandardNode,
  schema: StandardSchema,
  result: Outline,
): Omit<LibraryValidator, 'inputType'> {
  const outputIsAsDeclared = result.isComplete && !givesInput && stripsUnknownKeys(schema)
  return {
    rejectsUnknownFields,
    async validate(sent) {
      const validated = await runStandardSchema(schema, sent)
      if (outputIsAsDeclared || !('value' in validated)) return validated
      const value = givesInput ? sent : validated.value
      return { value: declaredPart(result.shape, value, sent) }
    },
  }
}

/** A response is not validated. The schema describes it, unless the type has more to say, such as a class or a tag. */
function responseShape(
  builder: ShapeBuilder,
  node: StandardNode,
  schema: StandardSchema,
  place: Place,
): Shape {
  const typed = outline(builder, node.type, place)
  if (!typed.isComplete) return builder.build(node.type, place)
  const described = describedShape(builder, node, schema, place)
  if (!described) return builder.build(node.type, place)

  completeFromType(described, typed.shape)
  withholdWriteOnlyFields(described)
  return described
}

function objectsIn(shape: Shape): ObjectShape[] {
  return reachable(shape).filter((part) => part.kind === 'object')
}

function outline(builder: ShapeBuilder, type: TypeNode, place: Place): Outline {
  return outlineOf(type, builder.manifest, builder.direction, placeText(place))
}

/** Thrown for a JSON Schema that no shape can express. */
class NoShape extends Error {}

/**
 * The shape of the JSON Schema that the library gives for a schema.
 * Undefined if it gives none that a shape can express.
 */
function describedShape(
  builder: ShapeBuilder,
  node: StandardNode,
  schema: StandardSchema,
  place: Place,
): Shape | undefined {
  const { direction, rejectsUnknownFields } = builder
  const json = standardJsonSchema(schema, direction)
  if (!json) return undefined

  const { value, path = [], entry = [] } = node
  const describes = { key: [value, ...path, ...entry].join('.'), name: place.type ?? node.name }
  try {
    return fromJsonSchema(json, { direction, rejectsUnknownFields, describes }, () => new NoShape())
  } catch (error) {
    if (error instanceof NoShape) return undefined
    throw error
  }
}
