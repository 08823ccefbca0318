import type { FastifyRequest } from 'fastify'
import { formObject } from '../../../routing/inputs/text-forms.js'
import { type Operation, operationKey } from '../../../routing/operation.js'
import type { ObjectShape, Shape } from '../../../schema/shape/shape.js'
import {
  discriminatorOf,
  fitsInUrl,
  flatMembers,
  isUpload,
  jsonTypeOf,
  jsonTypes,
  unionOf,
  withoutNull,
} from '../../../schema/shape/union.js'
import { withMessagesOf } from '../../with-messages-of.js'
import { isIndexOrEmpty, itemsOf, sentAs } from '../text/brackets.js'
import {
  type FieldReader,
  fieldReader,
  jsonOfShape,
  nestedFieldReader,
  objectReader,
} from '../text/field-reader.js'
import type { TextField } from '../text/flat-reader.js'
import { jsonIn, type JsonReader } from '../text/json-reader.js'
import { takesList } from '../text/parse-text.js'
import { ownValue, type TextValues } from '../text/values.js'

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
    const { object, read } = forms.get(operation)!
    return { object, read: (values) => withMessagesOf(request, read, values) }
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
 * A field is read as in a query string, with two differences. It may be a file. And whatever is neither a scalar nor a
 * list of them is first tried as JSON text, which is what the document asks for: `address={"city":"Oslo"}`.
 */
function formFieldReader(field: TextField, readJson: JsonReader): FieldReader {
  const { shape } = field
  if (fitsInUrl(shape)) return fieldReader(field)
  const readNested = nestedFieldReader(field, readJson)
  const isList = takesList(shape)
  const holdsFiles = isUpload(shape)
  const items = flatMembers(shape).flatMap((member) => (member.kind === 'array' ? [member.items] : []))
  const wholeOrItem = unionOf([shape, ...items])

  return (values, name) => {
    const { plain, below } = sentAs(values, name)
    const hasOnlyItems = !below || (isList && Object.keys(below).every(isIndexOrEmpty))
    if (!hasOnlyItems && !holdsFiles) return readNested(values, name)
    const indexed = below && isList ? itemsOf(below, [name]) : []
    // Swagger UI sends empty text for a field that was left blank.
    const filled = [plain ?? [], indexed].flat().filter((value) => value !== '')
    if (holdsFiles) return valueOfItems(filled, isList)

    const parsed = filled.map((text) => parseJson(text, wholeOrItem, readJson))
    const isJson = parsed.every((value) => value !== undefined)
    if (!isJson) return readNested(values, name)
    // For `Line | Line[]`, the JSON of one line is the whole value, as it is in a query string.
    const isWhole = !below && parsed.length === 1 && jsonTypes(shape).includes(jsonTypeOf(parsed[0]))
    return isWhole ? parsed[0] : valueOfItems(parsed, isList)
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

/** Undefined for text that a member of the shape may read in another way, as `5` for `string | Address`. */
function parseJson(text: unknown, shape: Shape, readJson: JsonReader): unknown {
  if (typeof text !== 'string') return undefined
  const hasOtherReading = flatMembers(shape).some(
    (member) => member.kind !== 'object' && member.kind !== 'array',
  )
  if (hasOtherReading) return jsonOfShape(text, shape, readJson)
  // What is no JSON stays as it is, for validation to refuse.
  const json = jsonIn(text, readJson)
  return json === undefined ? text : json
}
