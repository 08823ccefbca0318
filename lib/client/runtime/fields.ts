import { jsonTextOf } from './json-text.js'
import { isRecord } from './converters.js'
import { type HeaderValues, joinItems, textOf } from './parameters.js'

export type FieldEntry = [name: string, value: string | Blob]

/** How one field of a query or a form is spelled. */
export type FieldStyle = (name: string, value: unknown) => FieldEntry[]

/** A field that `styles` lacks has the style `others`. */
export function entriesOf(
  values: unknown,
  styles: Record<string, FieldStyle>,
  others = repeated,
): FieldEntry[] {
  return Object.entries(values ?? {}).flatMap(([name, value]) => {
    if (value === undefined) return []
    const style = Object.prototype.hasOwnProperty.call(styles, name) ? styles[name] : undefined
    return (style ?? others)(name, value)
  })
}

export function urlEncode(entries: FieldEntry[]): string {
  const pairs = entries.map(
    ([name, text]) => `${encodeURIComponent(name)}=${encodeURIComponent(textOf(text, name))}`,
  )
  return pairs.join('&')
}

export function queryOf(
  styles: Record<string, FieldStyle> = {},
  others?: FieldStyle,
): (values: object) => string {
  return (values) => urlEncode(entriesOf(values, styles, others))
}

/** Spells the headers that an operation declares. */
export function headersOf(styles: Record<string, FieldStyle>): (values: HeaderValues) => HeaderValues {
  return (values) => {
    const given = Object.entries(styles).filter(([name]) => values[name] !== undefined)
    const spelled = given.map(([name, style]) => {
      const items = style(name, values[name]).map(([, text]) => textOf(text, name))
      if (items.some((item) => item !== item.trim()))
        throw new TypeError(`${name} has white space at an end, which a header loses.`)
      const isList = Array.isArray(values[name])
      if (isList && items.some((item) => item === '' || item.replace(/"[^"]*"/g, '').includes('"')))
        throw new TypeError(`An item of ${name} is empty or has an open quote, which a header cannot spell.`)
      return [name, items.length > 0 ? items : undefined]
    })
    return { ...values, ...Object.fromEntries(spelled) }
  }
}

/** `id=1`, and `ids=1&ids=2` for a list. */
function repeated(name: string, value: unknown): FieldEntry[] {
  // To send nothing would say that the field is missing, which may mean something else.
  if (value === null || isEmptyList(value)) {
    const what = value === null ? 'null' : 'an empty list'
    throw new TypeError(`${name} is ${what}, which only JSON can spell for text. Leave it out.`)
  }
  const items: unknown[] = Array.isArray(value) ? value : [value]
  return items.map((item) => [name, textOf(item, name)])
}

function isEmptyList(value: unknown): boolean {
  return Array.isArray(value) && value.length === 0
}

/** For a field whose default is null or an empty list, which are then sent by leaving it out. */
export function omittedIf(missing: null | [], style: FieldStyle = repeated): FieldStyle {
  return (name, value) => {
    const isDefault = missing === null ? value === null : isEmptyList(value)
    return isDefault ? [] : style(name, value)
  }
}

/** For an optional field that is no plain text. The server takes `tags=` for an input that was left blank. */
export function notBlank(style: FieldStyle = repeated): FieldStyle {
  return (name, value) => {
    const entries = style(name, value)
    if (entries.length !== 1 || entries[0]?.[1] !== '') return entries
    throw new TypeError(`${name} would be sent as empty text, which counts as missing. Leave it out.`)
  }
}

/** For a field that is no free text, so that `null` and `[]` can only mean what they do in JSON. */
export function repeatedOrJson(name: string, value: unknown): FieldEntry[] {
  if (value === null || isEmptyList(value)) return [[name, JSON.stringify(value)]]
  return repeated(name, Array.isArray(value) ? value.map((item) => item ?? 'null') : value)
}

/** `ids=1,2` */
export function separatedBy(separator: string): FieldStyle {
  return (name, value) => [[name, joinItems(value, name, separator)]]
}

export function inJson(name: string, value: unknown): FieldEntry[] {
  return [[name, jsonTextOf(value)]]
}

export function asFiles(name: string, value: unknown): FieldEntry[] {
  const items: unknown[] = Array.isArray(value) ? value : [value]
  // A file that may be null is null when it is not sent.
  const given = items.filter((item) => item !== null)
  return given.map((item) => [name, isBlob(item) ? item : textOf(item, name)])
}

export function isBlob(value: unknown): value is Blob {
  return /^\[object (Blob|File)\]$/.test(Object.prototype.toString.call(value))
}

/** `filter[born][gte]=1990` */
export function inBrackets(name: string, value: unknown): FieldEntry[] {
  const nests = isRecord(value) || (Array.isArray(value) && value.some(isRecord))
  if (!nests) return repeated(name, value)
  if (isEmptyObject(value)) throw new TypeError(`${name} is an empty object, which brackets cannot spell.`)
  return bracketEntries(name, value)
}

function bracketEntries(name: string, value: unknown): FieldEntry[] {
  if (!Array.isArray(value) && !isRecord(value)) return repeated(name, value)
  if (isEmptyObject(value)) return inJson(name, value)
  return Object.entries(value).flatMap(([key, part]) => {
    if (!isPlainKey(key)) throw new TypeError(`${name} has the key "${key}", which brackets cannot spell.`)
    return part === undefined ? [] : bracketEntries(`${name}[${key}]`, part)
  })
}

function isEmptyObject(value: object): boolean {
  return Object.values(value).every((part) => part === undefined)
}

function isPlainKey(key: string): boolean {
  return /^[^[\]]+$/.test(key)
}

/** Brackets where they spell the value exactly, and otherwise JSON text. */
export function inBracketsOrJson(name: string, value: unknown): FieldEntry[] {
  return isRecord(value) && fitsInBrackets(value) ? bracketEntries(name, value) : inJsonIfObject(name, value)
}

function fitsInBrackets(value: unknown): boolean {
  if (value === null) return false
  // Such text could be read as a missing value, as null or as JSON.
  if (typeof value === 'string') return !/^(null)?$|^[[{]/.test(value)
  if (!Array.isArray(value) && !isRecord(value)) return true
  const entries = Object.entries(value)
  // qs, which a plain route may use, reads a longer list as an object.
  if (isEmptyObject(value) || entries.length > 20) return false
  return entries.every(([key, part]) => isPlainKey(key) && fitsInBrackets(part))
}

/** JSON text for an object in which text could be taken for a number, or one value for a list. */
export function inJsonIfObject(name: string, value: unknown): FieldEntry[] {
  return isRecord(value) ? inJson(name, value) : repeatedOrJson(name, value)
}
