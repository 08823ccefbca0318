import { isWriteOnly } from '../../../schema/marks/write-only-marks.js'
import { isRecursive } from '../../../schema/shape/reachable.js'
import type { Field, ObjectShape, Shape } from '../../../schema/shape/shape.js'
import { flatMembers } from '../../../schema/shape/union.js'
import { callToJson } from './call-to-json.js'
import { isFilteredCopy, originalOf } from './filtered-copy.js'
import { hasToJson, isObject, isPlain, itemsOf, type Properties } from './object-kinds.js'
import type { ResponseFilter } from './response-filter.js'
import { fieldsAsDeclared, hasDecidingToJson } from './shown-by-to-json.js'
import { leadsBack, reportLoss, undeclaredKeysToSend } from './whole-value.js'

/** The properties that an object may send, and the required fields that it may not. */
export interface FieldsToSend {
  properties: Properties
  omitted: Field[]
}

/** Tells whether a value is of one of a shape's kinds, without a look at its parts. */
export type KindTest = (shape: Shape, value: unknown) => boolean

/** False where reading an object's declared fields is all that there is to do, as for plain data and most DTOs. */
export function needsFiltering({ marks }: ResponseFilter, shape: ObjectShape, object: Properties): boolean {
  if (hasRelations(shape) || isFilteredCopy(object) || hasDecidingToJson(object)) return true
  if (shape.rest && marks.copies.length > 0) return true
  if (isPlain(object)) return false
  if (shape.rest || isRecursive(shape)) return true
  const ofInstance = marks.ofInstance(object)
  return ofInstance !== null && shape.fields.some(({ name }) => isWriteOnly(ofInstance, object, name))
}

export function hasRelations({ fields }: ObjectShape): boolean {
  return fields.some(({ relation }) => relation)
}

/**
 * What an object of a declared type may send. A field is left out if the object's own class marks it as write-only,
 * if its `toJSON` leaves it out, if it leads back to an object that is being written, or if it is a relation that
 * is not loaded.
 */
export function fieldsToSend(
  filter: ResponseFilter,
  shape: ObjectShape,
  object: Properties,
  hasKind: KindTest,
): FieldsToSend {
  const json = hasDecidingToJson(object) ? objectFromToJson(filter, shape, object) : undefined
  const shown = json ? fieldsAsDeclared(object, json) : object
  const properties: Properties = Object.create(null)
  const omitted: Field[] = []

  for (const field of shape.fields) {
    const value = valueToSend(filter, field, shown, hasKind)
    if (value !== leftOut) properties[field.name] = value
    else if (field.absent === 'required') omitted.push(field)
  }
  if (shape.rest) {
    const others = json && shape.rest.kind === 'unknown' ? json : shown
    const declared = new Set(shape.fields.map(({ name }) => name))
    for (const key of undeclaredKeysToSend(filter, others)) {
      if (!declared.has(key) && !leadsBack(filter, others[key])) properties[key] = others[key]
    }
  }
  return { properties, omitted }
}

/** A `toJSON` that gives text or a list shows none of the fields. */
function objectFromToJson(
  filter: ResponseFilter,
  shape: ObjectShape,
  object: { toJSON(): unknown },
): Properties {
  const json = callToJson(filter.marks, object)
  if (isObject(json) && !Array.isArray(json)) return json
  if (shape.rest) reportLoss(filter, 'an object whose toJSON() gives no object', '{}')
  return {}
}

const leftOut = Symbol('left out')

function valueToSend(filter: ResponseFilter, field: Field, object: Properties, hasKind: KindTest): unknown {
  const original = originalOf(object)
  if (isWriteOnly(filter.marks.ofInstance(original), original, field.name)) return leftOut
  const value = readField(object, field)
  if (value === undefined) return object === original ? undefined : leftOut
  if (leadsBack(filter, value)) return leftOut
  if (field.relation) {
    const loaded = loadedRelation(filter, field.shape, value, hasKind)
    if (loaded === leftOut && holdsEntityData(filter, value)) reportPartlyLoaded(filter, field)
    return loaded
  }
  // A `toJSON` may give what the field's type does not take, such as `'***'` for a number, or an id for an object.
  // And an ORM's gives null for an empty column, whatever the field's type.
  const isReplaced = object !== original && (value === null || value !== original[field.name])
  return isReplaced && !hasKindWithItems(field.shape, value, hasKind) ? leftOut : value
}

function readField(object: Properties, { name, ownOnly }: Field): unknown {
  const mustBeOwn = ownOnly || name in Object.prototype
  return mustBeOwn && !Object.hasOwn(object, name) ? undefined : object[name]
}

function hasKindWithItems(shape: Shape, value: unknown, hasKind: KindTest): boolean {
  if (!hasKind(shape, value)) return false
  const items = itemShapeOf(shape)
  if (!items || !Array.isArray(value)) return true
  return value.every((item) => hasKind(items, item))
}

function itemShapeOf(shape: Shape): Shape | undefined {
  const lists = flatMembers(shape).filter((member) => member.kind === 'array')
  return lists.length === 1 ? lists[0]!.items : undefined
}

/** An ORM stands in for a relation that it has not loaded: with null, an id, `{ id }` or an unreadable collection. */
function loadedRelation(filter: ResponseFilter, shape: Shape, value: unknown, hasKind: KindTest): unknown {
  if (!hasKind(shape, value)) return leftOut
  if (!isObject(value)) return value
  const itemShape = itemShapeOf(shape)
  if (!itemShape) return isLoaded(filter, shape, value) ? value : leftOut
  const items = itemsOf(value)
  if (!items || leadsBack(filter, items)) return leftOut
  const areLoaded = items.every((item) => hasKind(itemShape, item) && isLoaded(filter, itemShape, item))
  return areLoaded ? items : leftOut
}

/** An entity, or a list of them, that holds more than the key which stands in for one that is not loaded. */
function holdsEntityData(filter: ResponseFilter, value: unknown): boolean {
  const entities = itemsOf(value) ?? [value]
  if (leadsBack(filter, entities)) return false
  const isData = (member: unknown): boolean => member !== undefined && typeof member !== 'object'
  // A collection that is not loaded has members of its own.
  const isEntity = (each: unknown): each is Properties => isObject(each) && !(Symbol.iterator in each)
  return entities.filter(isEntity).some((entity) => Object.values(entity).filter(isData).length > 1)
}

function reportPartlyLoaded(filter: ResponseFilter, { name }: Field): void {
  const problem = `the relation "${name}" holds data, but not all that its type requires, so it is left out.`
  filter.warn('OMITTED_FIELD', `${problem} Load all of it, or return an object of your own.`)
}

/** Whether an entity has all the fields that its type requires. A reference may show them only through `toJSON`. */
function isLoaded({ marks }: ResponseFilter, shape: Shape, entity: unknown): boolean {
  const objects = flatMembers(shape).filter((member) => member.kind === 'object')
  if (objects.length === 0 || !isObject(entity)) return true
  const isComplete = (object: Properties): boolean =>
    objects.some(({ fields }) =>
      fields.every(({ name, absent }) => absent !== 'required' || object[name] !== undefined),
    )
  const original = originalOf(entity)
  if (isComplete(original)) return true
  if (entity !== original || !hasToJson(entity)) return isComplete(entity)
  const json = callToJson(marks, entity)
  return isObject(json) && isComplete(json)
}
