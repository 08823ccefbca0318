import type { Field, ObjectShape, Shape } from '../../schema/shape/shape.js'
import { flatMembers } from '../../schema/shape/union.js'
import { openUnions, writeOnce } from './best-fit.js'
import { callToJson } from './filter/call-to-json.js'
import { fieldsToSend, needsFiltering } from './filter/fields-to-send.js'
import { originalOf } from './filter/filtered-copy.js'
import { itemsOf, type Properties } from './filter/object-kinds.js'
import { type ResponseFilter, whileWriting } from './filter/response-filter.js'
import { wholeValue } from './filter/whole-value.js'
import { expectedKinds, hasKind } from './kind-test.js'
import { ResponseTooDeep } from './response-too-deep.js'
import { addToPath, throwMismatch, TypeMismatch } from './type-mismatch.js'
import { misfits } from './write-scalars.js'

// The functions that a generated serializer calls for a value that may not be plain data.

type Serializer = (value: unknown) => string

/** The filter of the response that is being written. A serializer is synchronous, so there is only one at a time. */
let filter: ResponseFilter

/** Runs a generated serializer. A `toJSON` may write another response meanwhile, such as a webhook's body. */
export function serializeWith(responseFilter: ResponseFilter, serialize: Serializer, value: unknown): string {
  const outer = filter
  filter = responseFilter
  try {
    return serialize(value)
  } catch (error) {
    throw isStackOverflow(error) ? new ResponseTooDeep() : error
  } finally {
    filter = outer
  }
}

function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes('call stack')
}

/**
 * Writes an object of a recursive type inside nested unions, which may each try it again.
 * Inside an instance, what is written depends on the objects around it, so it cannot be kept.
 */
export function writeRecursive(shape: Shape, write: Serializer, value: unknown): string {
  return filter.ancestors?.size ? write(value) : writeOnce(shape, write, value)
}

export function writeUnknown(value: unknown): string {
  if (value === undefined) misfits.addedNulls++
  return JSON.stringify(wholeValue(filter, value)) ?? 'null'
}

/** For an object whose type shows its `toJSON`. */
export function filteredToJson(object: Properties): unknown {
  return callToJson(filter.marks, originalOf(object) as { toJSON(): unknown })
}

export function listedItems(collection: unknown): unknown[] {
  return itemsOf(collection) ?? throwMismatch('a collection that is loaded', collection)
}

const partialSerializers = new WeakMap<ObjectShape, Serializer>()

/**
 * The JSON of an object that has to be filtered first, or nothing if it can be written as it is.
 * `compile` makes the serializer for what is left of it.
 */
export function writeFiltered(
  shape: ObjectShape,
  object: Properties,
  compile: (shape: ObjectShape) => Serializer,
): string | undefined {
  if (!needsFiltering(filter, shape, object)) return undefined
  if (!partialSerializers.has(shape)) partialSerializers.set(shape, compile(shape))
  const original = originalOf(object)

  return whileWriting(filter, original, () => {
    const { properties, omitted } = fieldsToSend(filter, shape, object, hasKind)
    for (const field of shape.fields) {
      const isMissing = field.absent === 'required' && properties[field.name] === undefined
      if (!isMissing) continue
      if (!omitted.includes(field)) properties[field.name] = nullOrMismatch(field)
      // A union's member only fits a value that has the field, even if it is not sent.
      else if (openUnions.count > 0 && original[field.name] === undefined) throw mismatchOfMissing(field)
    }
    const text = partialSerializers.get(shape)!(properties)
    for (const field of omitted) reportOmitted(shape, field)
    return text
  })
}

/** A required `unknown` that is undefined is written as null. */
function nullOrMismatch(field: Field): null {
  if (!flatMembers(field.shape).some(({ kind }) => kind === 'unknown')) throw mismatchOfMissing(field)
  misfits.addedNulls++
  return null
}

function mismatchOfMissing({ name, shape }: Field): unknown {
  return addToPath(new TypeMismatch(expectedKinds(shape), undefined), name)
}

function reportOmitted({ identity }: ObjectShape, { name }: Field): void {
  const field = identity ? `${identity.name}.${name}` : `the field "${name}"`
  const cause =
    'its toJSON() leaves it out, its class marks it as write-only, or it leads back to an outer object'
  const fix = 'Mark the field with @WriteOnly(), or make it optional.'
  filter.warn(
    'OMITTED_FIELD',
    `the document promises ${field}, but a value did not send it: ${cause}. ${fix}`,
  )
}
