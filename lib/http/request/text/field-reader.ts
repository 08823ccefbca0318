import { nestedObject } from '../../../routing/inputs/text-forms.js'
import type { ArrayShape, Field, ObjectShape } from '../../../schema/shape/shape.js'
import { flatMembers, isNullable } from '../../../schema/shape/union.js'
import { bracketError, groupByName, itemsOf, valuesBelow } from './brackets.js'
import { fromJsonList, takesCommas, takesEmptyText, takesList, textParser } from './parse-text.js'
import { ownValue, type TextValues } from './values.js'

// These readers turn the text of a query string, a path, headers or a form into the JSON that a shape describes.
// They validate nothing: text that is no such value stays text, and the generated check then reports it.

/**
 * Gives undefined for a field that is missing.
 * `parent` is the name of the object that the field is nested in, if any.
 */
export type FieldReader = (values: TextValues, name: string, parent?: string) => unknown

export type TextField = Pick<Field, 'shape' | 'absent'>

/**
 * Reads all the fields of an object. `readerFor` lets a form read some in its own way. With `keepsUnknown`,
 * undeclared keys stay, which a closed object needs in order to report them.
 */
export function objectReader(
  shape: ObjectShape,
  readerFor: (field: TextField) => FieldReader = fieldReader,
  keepsUnknown = shape.closed,
): (values: TextValues) => TextValues {
  const readers = shape.fields.map((field) => ({ name: field.name, read: readerFor(field) }))
  const addOtherKeys = otherKeysReader(shape, readerFor, keepsUnknown)
  return (values) => {
    const json: TextValues = {}
    for (const { name, read } of readers) {
      const value = read(values, name)
      if (value !== undefined) json[name] = value
    }
    addOtherKeys?.(values, json)
    return json
  }
}

/** Adds to `json` the keys that are no fields of the object. Undefined if the object drops them all. */
function otherKeysReader(
  { fields, rest }: ObjectShape,
  readerFor: (field: TextField) => FieldReader,
  keepsUnknown: boolean | undefined,
): ((values: TextValues, json: TextValues) => void) | undefined {
  if (!rest && !keepsUnknown) return undefined
  const fieldNames = new Set(fields.map(({ name }) => name))
  const read: FieldReader = rest ? readerFor({ shape: rest, absent: 'omit' }) : ownValue
  // In a record of lists, `tags[0]` is an item of the key `tags`. In a record of scalars it is a key of its own.
  const readsBrackets = rest && flatMembers(rest).some(({ kind }) => kind === 'array' || kind === 'object')

  return (values, json) => {
    for (const [name, spellings] of groupByName(values)) {
      if (fieldNames.has(name)) continue
      const keys = readsBrackets ? [name] : Object.keys(spellings)
      for (const key of keys) {
        if (key === '__proto__' || fieldNames.has(key)) continue
        const value = read(spellings, key)
        if (value !== undefined) json[key] = value
      }
    }
  }
}

/** Reads one field: a flat object, a list or a scalar. The reader throws a 422 for brackets that make no sense. */
export function fieldReader(field: TextField): FieldReader {
  const nested = nestedObject(field.shape)
  if (nested) return nestedReader(nested, field.absent)
  const list = flatMembers(field.shape).find((member) => member.kind === 'array')
  if (list) return listReader(field, list)
  return scalarReader(field)
}

/**
 * A browser sends `age=` for an input that was left blank.
 * For an optional field that is no text, that means missing.
 */
function skipsEmptyText({ shape, absent }: TextField): boolean {
  return absent !== 'required' && !takesEmptyText(shape)
}

function scalarReader(field: TextField): FieldReader {
  const parse = textParser(field.shape)
  const skipsEmpty = skipsEmptyText(field)
  return (values, name) => {
    const value = ownValue(values, name)
    if (value === '' && skipsEmpty) return undefined
    return parse(value)
  }
}

/**
 * Reads `ids=1&ids=2`, `ids=1,2`, `ids[]=1` and `ids[0]=1`.
 * `list` is the member of the field's type that is an array.
 */
function listReader(field: TextField, list: ArrayShape): FieldReader {
  const { shape } = field
  const parse = textParser(shape)
  const parseItem = textParser(list.items)
  const skipsEmpty = skipsEmptyText(field)
  // `ids=1` is `[1]` for `int[]`, but `1` for `int | int[]`.
  const isAlwaysList = flatMembers(shape).length === (isNullable(shape) ? 2 : 1)
  const commasAreText = takesCommas(list.items) || takesCommas(shape)
  const split = commasAreText ? asItIs : splitAtCommas

  return (values, name, parent) => {
    const sent = sentList(values, name, parent, isAlwaysList)
    if (sent === undefined) return undefined
    if (sent === '' && skipsEmpty) return undefined
    const value = Array.isArray(sent) ? sent.flatMap(split) : split(sent)
    if (Array.isArray(value)) return value.map(parseItem)
    return isAlwaysList ? [parseItem(value)] : parse(value)
  }
}

/** What was sent for a list in all its spellings together: one text, several, or undefined. */
function sentList(
  values: TextValues,
  name: string,
  parent: string | undefined,
  isAlwaysList: boolean,
): unknown {
  const isNested = parent !== undefined
  const plain = isNested ? fromJsonList(ownValue(values, name)) : ownValue(values, name)
  const below = valuesBelow(values, name)
  if (!below) return plain

  const path = isNested ? [parent, name] : [name]
  const items = [plain ?? [], itemsOf(below, path)].flat()
  // `ids[]=` is then treated like `ids=`, which may mean missing.
  if (isAlwaysList && items.length === 1) return items[0]
  return items
}

function asItIs(value: unknown): unknown {
  return value
}

function splitAtCommas(value: unknown): unknown {
  if (typeof value !== 'string' || !value.includes(',')) return value
  return value.split(',')
}

/** Reads `filter[status]=open&filter[tags][]=new` as an object. */
function nestedReader(shape: ObjectShape, absent: Field['absent']): FieldReader {
  const readFields = nestedFieldsReader(shape)
  return (values, name) => {
    const plain = ownValue(values, name)
    // The app's own `querystringParser`, such as qs, may have made the object already.
    if (isObject(plain)) return readFields(plain, name)
    // `filter=open` is no object, and stays for validation to refuse.
    if (plain !== undefined && plain !== '') return plain
    const below = valuesBelow(values, name)
    if (below) return readFields(below, name)
    // A URL cannot spell an empty object, so a required one is never missing.
    return absent === 'required' ? {} : undefined
  }
}

function isObject(value: unknown): value is TextValues {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

/** `below` has the values under the object's name, `parent`: `status` and `tags[]`. */
function nestedFieldsReader({
  fields,
  rest,
  closed,
}: ObjectShape): (below: TextValues, parent: string) => TextValues {
  const readers = new Map(fields.map((field) => [field.name, nestedFieldReader(field)]))
  const readOther = rest ? nestedFieldReader({ shape: rest, absent: 'omit' }) : undefined
  return (below, parent) => {
    const json: TextValues = {}
    for (const [key, spellings] of groupByName(below)) {
      if (key === '__proto__') continue
      const read = readers.get(key) ?? readOther
      if (!read) {
        // A closed object reports the key, whatever its value is.
        if (closed) json[key] = ''
        continue
      }
      const value = read(spellings, key, parent)
      if (value !== undefined) json[key] = value
    }
    return json
  }
}

/** Only a list may have further brackets. Its reader is given the spellings of this one field alone. */
function nestedFieldReader(field: TextField): FieldReader {
  const read = fieldReader(field)
  if (takesList(field.shape)) return read
  return (spellings, name, parent) => {
    const hasBrackets = Object.keys(spellings).some((key) => key !== name)
    if (hasBrackets) throw bracketError([parent!, name], 'nestedKey')
    return read(spellings, name, parent)
  }
}
