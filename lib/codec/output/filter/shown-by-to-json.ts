import { types } from 'node:util'
import { describeModel } from '../../../schema/shape/model-description.js'
import { emptyCopyOf, isFilteredCopy } from './filtered-copy.js'
import { hasToJson, isObject, isPlain, itemsOf, type Properties } from './object-kinds.js'

/**
 * Whether an object has a `toJSON` that decides which of its declared fields are sent. That of this package's
 * models does not: it only leaves out the hidden columns, and knows nothing of a subclass's `@ReadOnly()` getters.
 */
export function hasDecidingToJson(object: Properties): object is Properties & { toJSON(): unknown } {
  if (!hasToJson(object) || isFilteredCopy(object)) return false
  return object.toJSON !== toJsonOfRecords(object.constructor)
}

function toJsonOfRecords(model: unknown): unknown {
  if (typeof model !== 'function' || !(describeModel in model)) return undefined
  const base = Object.getPrototypeOf(model)
  return Object.hasOwn(model, describeModel) ? base.prototype?.toJSON : toJsonOfRecords(base)
}

/**
 * What a `toJSON` has shown of a value, in the form that the value's type describes. The fields are those of `json`,
 * and so is a masked or shortened value. Where `json` only has the text of a `Date` or a `bigint`, that is put back.
 */
export function asDeclared(value: unknown, json: unknown): unknown {
  if (json === value || json === undefined) return json
  if (!isObject(json)) return isJsonOf(value, json) ? value : json
  if (Array.isArray(json)) {
    const items = itemsOf(value) ?? []
    return json.map((item, index) => asDeclared(items[index], item))
  }
  if (Buffer.isBuffer(value) && json.type === 'Buffer') return Buffer.from(json.data as number[])
  const isCopy = isPlain(json) || isFilteredCopy(json)
  return isCopy && isObject(value) ? fieldsAsDeclared(value, json) : json
}

export function fieldsAsDeclared(object: Properties, json: Properties): Properties {
  const copy = emptyCopyOf(object)
  for (const key of Object.keys(json)) copy[key] = asDeclared(object[key], json[key])
  // The object's own type may show its `toJSON`. The serializer then looks for one, and calls it on the original.
  if (hasToJson(object)) Object.defineProperty(copy, 'toJSON', { value: object.toJSON })
  return copy
}

/** Whether a scalar of JSON says all that a value does, as `"7"` does for `7n`. */
function isJsonOf(value: unknown, json: unknown): boolean {
  if (typeof value === 'bigint' || typeof value === 'number') return String(value) === String(json)
  if (types.isDate(value) && typeof json === 'number') return value.getTime() === json
  if (typeof json !== 'string') return false
  if (Buffer.isBuffer(value)) return value.toString('base64') === json
  return hasToJson(value) && value.toJSON() === json
}
