import type { FastifyRequest } from 'fastify'
import { formObject, nestedObject } from '../../../routing/inputs/text-forms.js'
import { type Operation, operationKey } from '../../../routing/operation.js'
import type { ObjectShape, Shape } from '../../../schema/shape/shape.js'
import {
  discriminatorOf,
  fitsInUrl,
  flatMembers,
  isUpload,
  withoutNull,
} from '../../../schema/shape/union.js'
import { RequestError } from '../request-error.js'
import { itemsOf, valuesBelow } from '../text/brackets.js'
import { type FieldReader, fieldReader, objectReader, type TextField } from '../text/field-reader.js'
import { takesList } from '../text/parse-text.js'
import { ownValue, type TextValues } from '../text/values.js'
import type { JsonReader } from './json-parser.js'

/** How one action's body is read from a form, whether that is URL-encoded or multipart. */
export interface Form {
  /** All fields that the form can have. For a union, they are those of all its members. */
  object: ObjectShape
  /** The JSON that the body's shape describes, with a `File` for each file. It has yet to be validated. */
  read(values: TextValues): TextValues
}

/** A parser serves all the actions of its scope. This gives it the `Form` of a request's own action. */
export function formsOfScope(readJson: JsonReader): (request: FastifyRequest) => Form {
  const forms = new Map<Operation, Form>()
  return (request) => {
    const config = request.routeOptions.config as object as { [operationKey]: Operation }
    const operation = config[operationKey]
    if (!forms.has(operation)) forms.set(operation, formFor(operation.body!.shape, readJson))
    return forms.get(operation)!
  }
}

function formFor(shape: Shape, readJson: JsonReader): Form {
  const object = formObject(shape)
  const readAnyMember = formReader(object, readJson)
  const discriminator = discriminatorOf(flatMembers(withoutNull(shape)))
  if (!discriminator) return { object, read: readAnyMember }

  // A field may be a number in one member and text in another, so the tag chooses how the rest is read.
  const readersByTag = new Map<unknown, Form['read']>()
  for (const [tag, member] of discriminator.members)
    readersByTag.set(String(tag), formReader(member, readJson))
  return {
    object,
    read(values) {
      const read = readersByTag.get(ownValue(values, discriminator.name)) ?? readAnyMember
      return read(values)
    },
  }
}

function formReader(object: ObjectShape, readJson: JsonReader): Form['read'] {
  // Undeclared fields stay, as they do in JSON, for the app's hooks and for the `unknownFields` option.
  const keepsUnknown = true
  return objectReader(object, (field) => formFieldReader(field, readJson), keepsUnknown)
}

/**
 * Scalars and lists of them are read as in a query string. Any other field is a file, or is written as JSON:
 * `address={"city":"Oslo"}`. A flat object may also be written as `address[city]=Oslo`.
 */
function formFieldReader(field: TextField, readJson: JsonReader): FieldReader {
  const { shape } = field
  if (fitsInUrl(shape)) return fieldReader(field)
  const readBracketed = nestedObject(shape) ? fieldReader(field) : undefined
  const isList = takesList(shape)
  const holdsFiles = isUpload(shape)

  return (values, name) => {
    const below = valuesBelow(values, name)
    if (below && readBracketed) return readBracketed(values, name)
    const indexed = below && isList ? itemsOf(below, [name]) : []
    const sent = [ownValue(values, name) ?? [], indexed].flat()
    // Swagger UI sends empty text for a field that was left blank.
    const filled = sent.filter((value) => value !== '')
    const items = holdsFiles ? filled : filled.map((text) => parseJson(text, readJson))
    return valueOfItems(items, isList)
  }
}

/** The value of a field that was sent once for each of `items`. */
function valueOfItems(items: unknown[], isList: boolean): unknown {
  if (items.length === 0) return undefined
  if (items.length > 1) return items
  const only = items[0]
  if (!isList) return only
  // A list that is sent once may be the JSON of the whole list, or its single item.
  const isWholeList = only === null || Array.isArray(only)
  return isWholeList ? only : items
}

/** Text that is no JSON stays as it is, for validation to refuse. */
function parseJson(text: unknown, readJson: JsonReader): unknown {
  if (typeof text !== 'string') return text
  try {
    return readJson(text)
  } catch (error) {
    // JSON that nests too deeply has its own issue.
    if (error instanceof RequestError) throw error
    return text
  }
}
