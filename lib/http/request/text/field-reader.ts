import { querySpelling } from '../../../routing/inputs/spelling.js'
import { flatObject } from '../../../routing/inputs/text-forms.js'
import type { ObjectShape, Shape } from '../../../schema/shape/shape.js'
import {
  fitsInUrl,
  flatMembers,
  isScalar,
  jsonTypeOf,
  jsonTypes,
  withoutNull,
} from '../../../schema/shape/union.js'
import { checkBracketDepth, checkKeyCount, groupByName, sentAs } from './brackets.js'
import { flatReader, scalarReader, type TextField } from './flat-reader.js'
import { jsonIn, jsonReader, type JsonReader } from './json-reader.js'
import { FieldReaders, withEmptyObjects } from './nested-reader.js'
import { takesList } from './parse-text.js'
import { ownValue, type TextValues } from './values.js'

// These readers turn the text of a query string, a path, headers or a form into the JSON that a shape describes.
// They validate nothing: text that is no such value stays text, and the generated check then reports it.

/** Gives undefined for a field that is missing. */
export type FieldReader = (values: TextValues, name: string) => unknown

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

const bracketedKinds = new Set(['array', 'tuple', 'object'])

/** Adds to `json` the keys that are no fields of the object. Undefined if the object drops them all. */
function otherKeysReader(
  { fields, rest, closed }: ObjectShape,
  readerFor: (field: TextField) => FieldReader,
  keepsUnknown: boolean | undefined,
): ((values: TextValues, json: TextValues) => void) | undefined {
  if (!rest && !keepsUnknown) return undefined
  const fieldNames = new Set(fields.map(({ name }) => name))
  // For `title: string`, a closed object reports `title[]` as the undeclared key that it is.
  const scalars = closed && !rest ? fields.filter(({ shape }) => isScalar(shape)) : []
  const refusesBrackets = new Set(scalars.map(({ name }) => name))
  const read: FieldReader = rest ? readerFor({ shape: rest, absent: 'omit' }) : ownValue
  // In a record of lists, `tags[0]` is an item of the key `tags`. In a record of scalars it is a key of its own.
  const readsBrackets = rest && flatMembers(rest).some(({ kind }) => bracketedKinds.has(kind))

  return (values, json) => {
    for (const [name, spellings] of groupByName(values)) {
      if (fieldNames.has(name) && !refusesBrackets.has(name)) continue
      const keys = readsBrackets ? [name] : Object.keys(spellings)
      for (const key of keys) {
        if (key === '__proto__' || fieldNames.has(key)) continue
        const value = read(spellings, key)
        if (value !== undefined) json[key] = value
      }
    }
  }
}

/** JSON text in a query string has Fastify's default protection against prototype poisoning. */
const readQueryJson = jsonReader({ initialConfig: {} })

/** Reads one field of a query string. The reader throws a 422 for brackets that make no sense. */
export function fieldReader(field: TextField): FieldReader {
  const { shape } = field
  // The values of `Query<Record<string, unknown>>` stay text.
  if (fitsInUrl(shape) || shape.kind === 'unknown') return flatFieldReader(field)
  const read = nestedFieldReader(field, readQueryJson)
  const isDocumentedAsJson = querySpelling(shape) === 'json'
  return (values, name) => {
    const plain = ownValue(values, name)
    if (isDocumentedAsJson && typeof plain === 'string' && !sentAs(values, name).below) {
      const json = jsonOfShape(plain, shape, readQueryJson, name)
      if (json !== undefined) return json
    }
    const value = read(values, name)
    return value === undefined ? valueOfMissing(field) : value
  }
}

/** A URL cannot spell an empty object, so a required one is never missing. */
function valueOfMissing({ shape, absent }: TextField): TextValues | undefined {
  const object = withoutNull(shape)
  if (absent !== 'required' || object.kind !== 'object') return undefined
  return withEmptyObjects(object, {})
}

/** The value of JSON text, if it has a type that the shape takes. `5` is no JSON for `string | Address`, but text. */
export function jsonOfShape(text: string, shape: Shape, readJson: JsonReader, name?: string): unknown {
  const json = jsonIn(text, readJson, name)
  return jsonTypes(shape).includes(jsonTypeOf(json)) ? json : undefined
}

function flatFieldReader(field: TextField): FieldReader {
  if (takesList(field.shape)) {
    const readList = flatReader(field)
    return (values, name) => readList(sentAs(values, name), [name])
  }
  // For a scalar, `age[x]` is just another undeclared key.
  const readScalar = scalarReader(field)
  return (values, name) => readScalar(ownValue(values, name))
}

/** Reads a field that may have objects in it, from brackets or from JSON text. */
export function nestedFieldReader(field: TextField, readJson: JsonReader): FieldReader {
  const readers = new FieldReaders(readJson)
  // A flat object costs no more than its keys, and refuses further brackets by itself.
  const hasLimits = !flatObject(field.shape)
  return (values, name) => {
    const sent = sentAs(values, name)
    if (sent.below && hasLimits) {
      checkKeyCount(sent.below, name)
      checkBracketDepth(sent.below, [name])
    }
    return readers.read(field, sent, [name])
  }
}
