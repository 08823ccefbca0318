import type { Class } from '../../../types/class.js'
import { attributesByClass } from '../../attributes/metadata.js'
import type { Manifest } from '../../manifest/manifest.js'
import type { FieldNode, InheritedRules, ObjectNode } from '../../manifest/type-node.js'
import { emptyTypeWarning, writeOnlyNameWarnings } from '../../manifest/type-warnings.js'
import type { Validation } from '../../validation/validation.js'
import type { Field, ObjectShape } from '../shape/shape.js'
import { isWithheldForError } from './broken-types.js'
import { buildColumn, isHiddenColumn } from './build-column.js'
import { accessOf, buildField } from './build-field.js'
import { isVisibleIn } from './field-access.js'
import type { FieldSource } from './field-source.js'
import { keyRules } from './key-rules.js'
import { reportIfUnbuildable } from './lenient-types.js'
import { lostValidations } from './lost-validations.js'
import { needsClass, needsOwner } from './needed-values.js'
import { fieldPlace, type Place } from './place.js'
import { publishValidations } from './publish-validators.js'
import { refuseAudience } from './refuse-audience.js'
import type { ShapeBuilder } from './shape-builder.js'

/** The object whose fields are being built. */
interface ObjectInProgress {
  node: ObjectNode
  place: Place
  /** The running class, if the type is a class and this direction needs it. */
  objectClass: Class | undefined
  /** The fields that have been left out so far. */
  withheld: Field[]
}

/** The shape of a class, an interface, an object type or a record. */
export function buildObject(builder: ShapeBuilder, node: ObjectNode, place: Place): ObjectShape {
  const objectClass = classOf(builder, node, place)
  if (objectClass) refuseAudience({ owner: objectClass, position: {} }, place)
  const validations = validationsOf(objectClass)
  const object: ObjectInProgress = { node, place, objectClass, withheld: [] }

  const shape = builder.object(() => {
    const fields = node.fields.flatMap((field) => buildOrWithhold(builder, object, field))
    if (fields.length === 0) reportIfOnlyGetters(builder, object)
    return fields.map((field) => publishValidations(field, validations))
  })
  shape.withheld = object.withheld
  addIndexSignature(builder, shape, node, place)
  if (objectClass && builder.direction === 'input') {
    shape.instance = { of: objectClass, bare: isBare(node.class!, builder.manifest) }
    if (validations.length > 0) shape.validations = validations
  }
  return shape
}

function classOf(builder: ShapeBuilder, node: ObjectNode, place: Place): Class | undefined {
  if (!node.class) return undefined
  if (!needsClass(node.class, builder.direction, builder.manifest)) return undefined
  return builder.value<Class>(node.class, place)
}

function isBare(classId: string, manifest: Manifest): boolean {
  return manifest.values[classId]!.bare === true
}

/** An instance of each `Validation` that a class names in `@ValidateWith`. */
function validationsOf(objectClass: Class | undefined): Validation<object>[] {
  if (!objectClass) return []
  return attributesByClass(objectClass, 'validation')
    .flat()
    .map((Validation) => new Validation())
}

/** Adds what `[key: Key]: Value` says: the shape of the values, and the rules of the keys. */
function addIndexSignature(builder: ShapeBuilder, shape: ObjectShape, node: ObjectNode, place: Place): void {
  if (node.rest && !isWithheldForError(builder, node.rest, place)) {
    shape.rest = builder.build(node.rest, place)
    shape.keyPattern = node.keyPattern
  }
  if (node.key) {
    const fieldNames = node.fields.map(({ name }) => name)
    shape.rules = keyRules(builder.build(node.key, place), fieldNames)
  }
}

/** A list of the one field, or an empty list if the field is left out in this direction. */
function buildOrWithhold(builder: ShapeBuilder, object: ObjectInProgress, declared: FieldNode): Field[] {
  const field = withoutRulesOfBases(declared, object.objectClass, builder.manifest)
  const place = fieldPlace(field, object.place)
  const source = sourceOf(builder, object, field, place)

  if (isHiddenColumn(builder, field, place)) {
    object.withheld.push(withheldField(builder, field, place))
    return []
  }
  const isVisible = isVisibleIn(field, accessOf(builder, field, source), builder.direction)
  if (isVisible && isWithheldForError(builder, field.type, place)) {
    builder.report(field.type.doubts, place)
    object.withheld.push(withheldField(builder, field, place))
    return []
  }
  if (!isVisible || reportIfUnbuildable(builder, field.type, place)) {
    builder.report(writeOnlyNameWarnings(field), place)
    object.withheld.push(withheldField(builder, field, place))
    return []
  }
  builder.report(lostValidations(builder, field, object.objectClass), object.place)
  if (field.models) return buildColumn(builder, field, place)
  return [buildField(builder, field, place, source)]
}

/**
 * With `class Post extends Timestamps(Base)`, a field lists the rules of a base class as inherited. If that class is
 * not exported, importing it would fail with a warning. There is no need to: the running class has the attributes
 * of its real bases through its prototype.
 */
function withoutRulesOfBases(
  field: FieldNode,
  objectClass: Class | undefined,
  manifest: Manifest,
): FieldNode {
  if (!objectClass || !field.loans) return field
  const baseNames = namesOfBases(objectClass)
  const isOfUnexportedBase = ({ owner }: InheritedRules): boolean => {
    if (owner === undefined) return false
    const entry = manifest.values[owner]!
    return !entry.export && baseNames.has(entry.name)
  }
  return { ...field, loans: field.loans.filter((source) => !isOfUnexportedBase(source)) }
}

function namesOfBases(objectClass: Class): Set<string> {
  const names = new Set<string>()
  for (let base = Object.getPrototypeOf(objectClass); base; base = Object.getPrototypeOf(base))
    names.add(base.name)
  return names
}

/**
 * The class with a field's attributes: the object's own or, for a type such as
 * `Partial<User>`, the one that declares the field.
 */
function sourceOf(
  builder: ShapeBuilder,
  { node, objectClass }: ObjectInProgress,
  field: FieldNode,
  place: Place,
): FieldSource | undefined {
  const { direction, manifest } = builder
  const position = { member: field.name }
  if (objectClass) return { owner: objectClass, position, bare: isBare(node.class!, manifest) }
  if (node.class || !needsOwner(field, direction, manifest)) return undefined
  return { owner: builder.value<Class>(field.owner!, place), position, bare: isBare(field.owner!, manifest) }
}

/**
 * A field that is left out. A request's instance still gets its constant default, as with `@ReadOnly() role = 'user'`.
 * Only then is its type built, so any other such field may have a type without a JSON form.
 */
function withheldField(builder: ShapeBuilder, field: FieldNode, place: Place): Field {
  const { name, type } = field
  if (builder.direction === 'input' && typeof field.default === 'object')
    return { name, shape: builder.build(type, place), absent: field.default }
  return { name, shape: { kind: 'never' }, absent: 'omit' }
}

/** A class with nothing but getters is sent as `{}`, unless one of them is marked as read-only. */
function reportIfOnlyGetters(builder: ShapeBuilder, { node, place }: ObjectInProgress): void {
  if (!node.class || node.fields.length === 0) return
  if (!node.fields.every(({ getter }) => getter)) return
  const warning = emptyTypeWarning(builder.manifest.values[node.class]!.name)
  builder.report([{ ...warning, only: 'output' }], place)
}
