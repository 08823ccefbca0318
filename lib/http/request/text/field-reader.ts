import type { ValuePath } from '../../../codec/input/issues.js'
import { nestedObject } from '../../../routing/inputs/text-forms.js'
import type { Field, ObjectShape } from '../../../schema/shape/shape.js'
import { isNullable, flatMembers } from '../../../schema/shape/union.js'
import { itemsOf, misspelled, valuesBelow } from './brackets.js'
import { takesCommas, takesEmptyText, textParser } from './parse-text.js'
import { noValues, own, type TextValues } from './values.js'

/** Gives undefined for a value that is absent. `parent` is the name of the object that it is nested in. */
type Reader = (values: TextValues, name: string, parent?: string) => unknown

const pathOf = (name: string, parent?: string): ValuePath => (parent === undefined ? [name] : [parent, name])

/** Reads a field from a query string, a path, headers or a form. It throws a 422 for brackets that make no sense. */
export function fieldReader({ shape, absent }: Pick<Field, 'shape' | 'absent'>): Reader {
  const nested = nestedObject(shape)
  if (nested) return nestedReader(nested, absent)
  const members = flatMembers(shape)
  const list = members.find((member) => member.kind === 'array')
  const parse = textParser(shape)
  const skipsEmpty = absent !== 'required' && !takesEmptyText(shape)
  if (!list) {
    return (values, name) => {
      const value = own(values, name)
      return value === '' && skipsEmpty ? undefined : parse(value)
    }
  }

  const parseItem = textParser(list.items)
  const isAlwaysList = members.length === (isNullable(shape) ? 2 : 1)
  const splits = !takesCommas(list.items) && !takesCommas(shape)
  const split = (value: unknown): unknown =>
    splits && typeof value === 'string' && value.includes(',') ? value.split(',') : value
  return (values, name, parent) => {
    let value = parent === undefined ? own(values, name) : fromJsonList(own(values, name))
    const below = valuesBelow(values, name)
    if (below) {
      const items = [value ?? [], itemsOf(below, pathOf(name, parent))].flat()
      value = isAlwaysList && items.length === 1 ? items[0] : items
    }
    if (value === undefined || (value === '' && skipsEmpty)) return undefined
    value = Array.isArray(value) ? value.flatMap(split) : split(value)
    if (Array.isArray(value)) return value.map(parseItem)
    return isAlwaysList ? [parseItem(value)] : parse(value)
  }
}

/** Swagger UI writes a list inside an object as JSON: `filter[ids]=[1,2]`. */
function fromJsonList(value: unknown): unknown {
  if (typeof value !== 'string' || !value.startsWith('[')) return value
  try {
    const items = JSON.parse(value) as unknown[]
    if (items.every((item) => typeof item === 'string')) return items
    // JSON would round a long number, so each is read from its own digits.
    return /["[{]/.test(value.slice(1))
      ? value
      : value
          .slice(1, -1)
          .split(',')
          .map((item) => item.trim())
  } catch {
    return value
  }
}

/** `filter[status]=open`. An app's own `querystringParser` may have made the object already. */
function nestedReader({ fields, rest, closed }: ObjectShape, absent: Field['absent']): Reader {
  const readerFor = (field: Pick<Field, 'shape' | 'absent'>): { read: Reader; isList: boolean } => ({
    read: fieldReader(field),
    isList: flatMembers(field.shape).some(({ kind }) => kind === 'array'),
  })
  const readers = new Map(fields.map((field) => [field.name, readerFor(field)]))
  const other = rest && readerFor({ shape: rest, absent: 'omit' })
  return (values, name) => {
    const given = own(values, name)
    const isParsed = typeof given === 'object' && given !== null && !Array.isArray(given)
    if (given !== undefined && given !== '' && !isParsed) return given
    const below = isParsed ? (given as TextValues) : valuesBelow(values, name)
    // A URL cannot spell an empty object.
    if (!below) return absent === 'required' ? {} : undefined
    const parsed: TextValues = {}
    for (const [key, spellings] of byFirstName(below)) {
      const reader = readers.get(key) ?? other
      if (key === '__proto__' || !(reader || closed)) continue
      if (reader && !reader.isList && Object.keys(spellings).some((each) => each !== key))
        throw misspelled([name, key], 'nestedKey')
      const value = reader ? reader.read(spellings, key, name) : ''
      if (value !== undefined) parsed[key] = value
    }
    return parsed
  }
}

/** `tags`, `tags[]` and `tags[0]` together. A record's reader would otherwise go through all keys for each. */
function byFirstName(values: TextValues): Map<string, TextValues> {
  const groups = new Map<string, TextValues>()
  for (const key of Object.keys(values)) {
    const name = key.split('[', 1)[0]!
    if (!groups.has(name)) groups.set(name, noValues())
    groups.get(name)![key] = values[key]
  }
  return groups
}

/** The JSON that an object's shape describes. `readerFor` lets a form read some fields in its own way. */
export function objectReader(
  { fields, rest, closed }: ObjectShape,
  readerFor: typeof fieldReader = fieldReader,
  keepsUnknown = closed,
): (values: TextValues) => TextValues {
  const readers = fields.map((field) => ({ name: field.name, read: readerFor(field) }))
  const names = new Set(fields.map(({ name }) => name))
  const readOther: Reader | undefined = rest
    ? readerFor({ shape: rest, absent: 'omit' })
    : keepsUnknown
      ? own
      : undefined
  return (values) => {
    const parsed: TextValues = {}
    for (const { name, read } of readers) {
      const value = read(values, name)
      if (value !== undefined) parsed[name] = value
    }
    if (!readOther) return parsed
    for (const [name, spellings] of byFirstName(values)) {
      if (names.has(name)) continue
      for (const key of isSpelledWithBrackets(rest) ? [name] : Object.keys(spellings)) {
        const value = key === '__proto__' || names.has(key) ? undefined : readOther(spellings, key)
        if (value !== undefined) parsed[key] = value
      }
    }
    return parsed
  }
}

function isSpelledWithBrackets(shape: ObjectShape['rest']): boolean {
  return shape !== undefined && flatMembers(shape).some(({ kind }) => kind === 'array' || kind === 'object')
}
