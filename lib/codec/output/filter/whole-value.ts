import { types } from 'node:util'
import { isWriteOnly, type WriteOnlyMarks } from '../../../schema/marks/write-only-marks.js'
import { callToJson } from './call-to-json.js'
import { isFilteredCopy, originalOf } from './filtered-copy.js'
import { hasToJson, isObject, isPlain, type Properties } from './object-kinds.js'
import { type ResponseFilter, whileWriting } from './response-filter.js'

/** Deeper data takes the slower way, which finds a cycle. */
const deepestPlainData = 64

/** What `JSON.stringify` may be given for a value whose type does not say which fields it has, such as `unknown`. */
export function wholeValue(filter: ResponseFilter, value: unknown): unknown {
  return isPlainData(filter.marks, value, 0) ? value : filterValue(filter, value, '')
}

/** Most such values are parsed JSON or a driver's rows. They are only looked at, and not copied. */
function isPlainData(marks: WriteOnlyMarks, value: unknown, depth: number): boolean {
  if (typeof value === 'number') return Number.isFinite(value)
  if (!isObject(value)) return typeof value !== 'bigint'
  if (value.toJSON !== undefined) return value.constructor === Date && isValidDate(value)
  if (depth === deepestPlainData) return false
  if (Array.isArray(value)) return value.every((item) => isPlainData(marks, item, depth + 1))
  if (!isPlain(value)) return false
  if (marks.copies.length > 0 && marks.ofCopy(value).length > 0) return false
  for (const key in value) {
    if (!isPlainData(marks, value[key], depth + 1)) return false
  }
  return true
}

function isValidDate(value: object): boolean {
  return types.isDate(value) && !Number.isNaN(value.getTime())
}

function filterValue(filter: ResponseFilter, value: unknown, key: string): unknown {
  if (!isObject(value)) return filterScalar(filter, value)
  if (leadsBack(filter, value)) return undefined
  if (types.isDate(value) && !isValidDate(value)) reportLoss(filter, 'an invalid Date', 'null')
  return whileWriting(filter, originalOf(value), () => {
    const callsToJson = hasToJson(value) && !isFilteredCopy(value)
    const json = callsToJson ? callToJson(filter.marks, value, key) : value
    return isObject(json) ? filterParts(filter, json) : filterScalar(filter, json)
  })
}

function filterScalar(filter: ResponseFilter, value: unknown): unknown {
  if (typeof value === 'bigint') return String(value)
  if (typeof value === 'number' && !Number.isFinite(value)) reportLoss(filter, String(value), 'null')
  return value
}

function filterParts(filter: ResponseFilter, object: Properties): unknown {
  if (Array.isArray(object)) return object.map((item, index) => filterValue(filter, item, String(index)))
  if (types.isBoxedPrimitive(object)) return filterScalar(filter, object.valueOf())
  const copy: Properties = Object.create(null)
  for (const key of undeclaredKeysToSend(filter, object)) {
    const value = object[key]
    if (!leadsBack(filter, value)) copy[key] = filterValue(filter, value, key)
  }
  return copy
}

/** The keys that an object sends where its type takes any key. */
export function undeclaredKeysToSend(filter: ResponseFilter, object: Properties): string[] {
  const marks = filter.marks.ofInstance(object)
  const keys = Object.keys(object).filter((key) => !isWriteOnly(marks, object, key))
  const builtIn = builtInKindOf(object)
  if (builtIn && keys.length === 0) reportLoss(filter, `a value of the class ${builtIn}`, '{}')
  const isError = originalOf(object) instanceof Error
  if (isError && keys.some((key) => isObject(object[key]))) reportWholeError(filter)

  const copied = filter.marks
    .ofCopy(object, { mayBeTransformed: isFilteredCopy(object) })
    .filter((key) => keys.includes(key))
  for (const key of copied) {
    const problem = `an object that is sent whole has the fields of a type whose "${key}" is write-only, so that key is left out.`
    filter.warn('OMITTED_FIELD', `${problem} Remove the key or, if it is meant, declare the object's type.`)
  }
  return keys.filter((key) => !copied.includes(key))
}

/** `Map`, `Set`, `Promise`, `RegExp` and the other classes that keep their content out of their properties. */
function builtInKindOf(object: object): string | undefined {
  const kind = Object.prototype.toString.call(object).slice('[object '.length, -1)
  return kind === 'Object' ? undefined : kind
}

/** Whether a value is, or lists, an object that is being written: `posts` in `post.author.posts`. */
export function leadsBack({ ancestors }: ResponseFilter, value: unknown): boolean {
  if (!ancestors || !isObject(value)) return false
  const isAncestor = (each: unknown): boolean => isObject(each) && ancestors.has(originalOf(each))
  return isAncestor(value) || (Array.isArray(value) && value.some(isAncestor))
}

/** A library's error often holds the query or the request that failed, with its values. */
function reportWholeError(filter: ResponseFilter): void {
  const problem =
    'an error is sent whole, with the objects that it holds, such as the values of a failed query.'
  filter.warn('WHOLE_ERROR', `${problem} Name the fields to send, as in { message: error.message }.`)
}

export function reportLoss(filter: ResponseFilter, what: string, sentAs: string): void {
  const problem = `${what} is inside what is sent whole. JSON has no form for it, so it is sent as ${sentAs}.`
  filter.warn('LOST_VALUE', `${problem} Convert it first, such as a Map with Object.fromEntries.`)
}
