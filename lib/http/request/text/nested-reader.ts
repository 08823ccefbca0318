import type { IssuePath } from '../../../codec/input/issues.js'
import { holdsText, mustBeSent } from '../../../routing/inputs/spelling.js'
import { flatObject } from '../../../routing/inputs/text-forms.js'
import type { ArrayShape, Field, ObjectShape, Shape, TupleShape } from '../../../schema/shape/shape.js'
import { fitsInUrl, flatMembers, isNullable, isScalar, unionOf } from '../../../schema/shape/union.js'
import { bracketed, bracketError, hasOnlyIndexes, type Sent, sentByName, sentOf } from './brackets.js'
import { flatReader, isOnOrOff, type SentReader, splitAtCommas, type TextField } from './flat-reader.js'
import { jsonIn, type JsonReader } from './json-reader.js'
import { membersMeant } from './members-meant.js'
import { takesCommas } from './parse-text.js'
import { readUntyped } from './read-untyped.js'
import { sentItems } from './sent-items.js'
import type { TextValues } from './values.js'

type ListShape = ArrayShape | TupleShape

/** Reads the fields of any type, at any depth. Each field's reader is made when it is first sent. */
export class FieldReaders {
  readonly #readers = new WeakMap<TextField, SentReader>()

  constructor(readonly readJson: JsonReader) {}

  read(field: TextField, sent: Sent, path: IssuePath): unknown {
    if (!this.#readers.has(field)) this.#readers.set(field, this.#readerOf(field))
    return this.#readers.get(field)!(sent, path)
  }

  #readerOf(field: TextField): SentReader {
    if (fitsInUrl(field.shape)) return flatReader(field)
    if (flatMembers(field.shape).some(({ kind }) => kind === 'unknown')) return readUntyped
    const reader = new NestedReader(field, this)
    return (sent, path) => reader.read(sent, path)
  }
}

/** Reads a field whose type has an object, a tuple or a list of such. The brackets tell which member is meant. */
class NestedReader {
  readonly #objects: ObjectShape[]
  /** Empty if all lists are of scalars, since `#readFlat` reads those. */
  readonly #lists: ListShape[]
  /** For the `int` of `int | { gte: int }`. */
  readonly #readFlat: SentReader
  readonly #takesFlatValue: boolean
  readonly #takesFlatList: boolean
  readonly #takesEmptyText: boolean

  constructor(
    readonly field: TextField,
    readonly readers: FieldReaders,
  ) {
    const members = flatMembers(field.shape)
    const lists = members.filter((member) => member.kind === 'array' || member.kind === 'tuple')
    this.#objects = members.filter((member) => member.kind === 'object')
    this.#lists = lists.every(fitsInUrl) ? [] : lists
    const flat = members.filter((member) => fitsInUrl(member) && !this.#lists.includes(member as ListShape))
    this.#readFlat = flatReader({ shape: unionOf(flat), absent: field.absent })
    this.#takesFlatValue = flat.some(({ kind }) => kind !== 'null')
    this.#takesFlatList = flat.some(({ kind }) => kind === 'array')
    this.#takesEmptyText = holdsText(field.shape, '')
  }

  read({ plain: given, below }: Sent, path: IssuePath): unknown {
    const plain = given === '' && !this.#takesEmptyText ? undefined : given
    if (!below) return plain === undefined ? undefined : this.#readPlain(plain, path)

    const looksLikeList = hasOnlyIndexes(below)
    if (looksLikeList && this.#takesFlatList) return this.#readFlat({ plain, below }, path)
    if (plain !== undefined) throw bracketError(path, 'mixedBrackets')
    const isList = this.#lists.length > 0 && (looksLikeList || this.#objects.length === 0)
    if (isList) return this.#readItems(sentItems(below, this.#lists, path), path)
    return this.#readObject(below, path, looksLikeList)
  }

  /** What was sent without brackets: a scalar, JSON text, or the items of a list. */
  #readPlain(plain: unknown, path: IssuePath): unknown {
    const json = this.#fromJsonText(plain, path)
    const isAlwaysList = this.#objects.length === 0 && !this.#takesFlatValue
    if (Array.isArray(json)) return json
    if (json !== undefined) return isAlwaysList ? [json] : json

    const isNull = plain === null || (plain === 'null' && isNullable(this.field.shape))
    const isList = this.#lists.length > 0 && (Array.isArray(plain) || (isAlwaysList && !isNull))
    if (!isList) return this.#readFlat({ plain }, path)
    const texts = [this.#commasSeparate() ? splitAtCommas(plain) : plain].flat()
    const items = texts.map((text) => ({ ...sentOf(text), hasNoIndex: typeof text === 'string' }))
    return this.#readItems(items, path)
  }

  /** An object or a list in JSON. For `string | { like: string }` such text is a string, whatever it looks like. */
  #fromJsonText(text: unknown, path: IssuePath): unknown {
    if (typeof text !== 'string' || !/^\s*[[{]/.test(text)) return undefined
    if (holdsText(this.field.shape, text)) return undefined
    if (this.#takesFlatList && !text.trimStart().startsWith('{')) return undefined
    return jsonIn(text, this.readers.readJson, bracketed(path))
  }

  /** As in `point=1,2` for `[number, number]`. */
  #commasSeparate(): boolean {
    return this.#lists.every(
      (list) => list.kind === 'tuple' && [...list.items, list.rest ?? unionOf([])].every(isCommaFree),
    )
  }

  #readItems(items: (Sent & { hasNoIndex?: boolean })[], path: IssuePath): unknown[] {
    return items.map((sent, index) => {
      const shape = unionOf(this.#lists.flatMap((list) => itemShapeAt(list, index) ?? []))
      const field = itemField(shape)
      const value = this.readers.read(field, sent, [...path, index])
      // `grid=1&grid=2` may mean one row or two.
      const isGuess = sent.hasNoIndex && Array.isArray(value) && !String(sent.plain).startsWith('[')
      if (isGuess) throw bracketError(path, 'missingIndex')
      if (value !== undefined) return value
      return isNullable(shape) ? null : sent.plain
    })
  }

  #readObject(below: TextValues, path: IssuePath, looksLikeList: boolean): unknown {
    if (this.#isLeftBlank(below)) return undefined
    const sentKeys = sentByName(below)
    const objects = membersMeant(this.#objects, sentKeys)
    const json: TextValues = {}
    let isAnyDeclared = false
    for (const [key, sent] of sentKeys) {
      const field = this.#fieldOfKey(objects, key)
      if (field) isAnyDeclared = true
      // A closed object reports an undeclared key, whatever its value is.
      const undeclared = objects.some(({ closed }) => closed) ? '' : undefined
      const value = field ? this.readers.read(field, sent, [...path, key]) : undeclared
      if (value !== undefined) json[key] = value
    }
    // `age[]=1` must not pass as an empty `{ gte?: int }`. A flat parameter ignores every key that it lacks.
    const isMisplacedList = looksLikeList && !isAnyDeclared
    if (isMisplacedList && (path.length > 1 || !flatObject(this.field.shape))) return []
    return objects.length === 1 ? withEmptyObjects(objects[0]!, json) : json
  }

  /** A form sends `geo[lat]=&geo[lng]=` for an optional `geo` that nobody has filled in. No such object is valid. */
  #isLeftBlank(below: TextValues): boolean {
    if (this.field.absent === 'required') return false
    const isUnticked = (name: string): boolean =>
      below[name] === '0' &&
      this.#objects.some(({ fields }) => fields.some((each) => each.name === name && isOnOrOff(each)))
    const inputs = Object.keys(below).filter((name) => !isUnticked(name))
    if (inputs.length === 0 || inputs.some((name) => below[name] !== '')) return false
    const needsValue = ({ name, shape, absent }: Field): boolean =>
      absent === 'required' && !isUnticked(name) && isScalar(shape) && !holdsText(shape, '')
    return this.#objects.length > 0 && this.#objects.every(({ fields }) => fields.some(needsValue))
  }

  #fieldOfKey(objects: ObjectShape[], key: string): TextField | undefined {
    const fields = objects.flatMap(({ fields, rest }): TextField[] => {
      const named = fields.find(({ name }) => name === key)
      if (named) return [named]
      return rest ? [optionalField(rest)] : []
    })
    if (fields.length <= 1) return fields[0]
    return { shape: unionOf(fields.map(({ shape }) => shape)), absent: 'omit' }
  }
}

/** Adds the required objects that have no required field, since brackets have no way to send them empty. */
export function withEmptyObjects({ fields }: ObjectShape, json: TextValues): TextValues {
  for (const field of fields) {
    if (field.absent !== 'required' || Object.hasOwn(json, field.name)) continue
    if (field.shape.kind === 'object' && !mustBeSent(field))
      json[field.name] = withEmptyObjects(field.shape, {})
  }
  return json
}

// A list's items and a record's values are read like fields. One shape has one such field, and so one reader.
const optionalFields = new WeakMap<Shape, TextField>()
const requiredFields = new WeakMap<Shape, TextField>()

function optionalField(shape: Shape): TextField {
  if (!optionalFields.has(shape)) optionalFields.set(shape, { shape, absent: 'omit' })
  return optionalFields.get(shape)!
}

/** An item that is left empty is null if it may be, and is otherwise refused. */
function itemField(shape: Shape): TextField {
  if (isNullable(shape)) return optionalField(shape)
  if (!requiredFields.has(shape)) requiredFields.set(shape, { shape, absent: 'required' })
  return requiredFields.get(shape)!
}

function itemShapeAt(list: ListShape, index: number): Shape | undefined {
  if (list.kind === 'array') return list.items
  return list.items[index] ?? list.rest
}

function isCommaFree(shape: Shape): boolean {
  return fitsInUrl(shape) && !takesCommas(shape)
}
