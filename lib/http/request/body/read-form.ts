import type { FastifyRequest } from 'fastify'
import { formObject, nestedObject } from '../../../routing/inputs/text-forms.js'
import { type Operation, operationKey } from '../../../routing/operation.js'
import type { ObjectShape, Shape } from '../../../schema/shape/shape.js'
import {
  discriminatorOf,
  fitsInUrl,
  isUpload,
  flatMembers,
  withoutNull,
} from '../../../schema/shape/union.js'
import { RequestError } from '../request-error.js'
import { itemsOf, valuesBelow } from '../text/brackets.js'
import { fieldReader, objectReader } from '../text/field-reader.js'
import { own, type TextValues } from '../text/values.js'

type JsonReader = (text: string) => unknown

/** How the forms of one body are read. */
export interface Form {
  /** All fields that a form can have. */
  object: ObjectShape
  /** The JSON that the body's shape describes, with a `File` for each file. */
  read(values: TextValues): TextValues
}

/** Gives the form of a request's action. */
export function formsOfScope(readJson: JsonReader): (request: FastifyRequest) => Form {
  const forms = new Map<Operation, Form>()
  return (request) => {
    const operation = (request.routeOptions.config as object as { [operationKey]: Operation })[operationKey]
    if (!forms.has(operation)) forms.set(operation, formFor(operation.body!.shape, readJson))
    return forms.get(operation)!
  }
}

function formFor(shape: Shape, readJson: JsonReader): Form {
  // Undeclared fields stay, as they do in JSON, for the app's hooks and for `unknownFields`.
  const readerOf = (object: ObjectShape): Form['read'] =>
    objectReader(object, formFieldReader(readJson), true)
  const object = formObject(shape)
  const readAny = readerOf(object)
  const tag = discriminatorOf(flatMembers(withoutNull(shape)))
  if (!tag) return { object, read: readAny }
  const readers = new Map<unknown, Form['read']>(
    [...tag.members].map(([value, member]) => [String(value), readerOf(member)]),
  )
  return { object, read: (values) => (readers.get(own(values, tag.name)) ?? readAny)(values) }
}

/** A field that text cannot express is a file, or is written as JSON. */
function formFieldReader(readJson: JsonReader): typeof fieldReader {
  return (field) => {
    const { shape } = field
    if (fitsInUrl(shape)) return fieldReader(field)
    const readNested = nestedObject(shape) && fieldReader(field)
    const isList = flatMembers(shape).some(({ kind }) => kind === 'array')
    return (values, name) => {
      const below = valuesBelow(values, name)
      if (below && readNested) return readNested(values, name)
      const sent = [own(values, name) ?? [], below && isList ? itemsOf(below, [name]) : []].flat()
      // Swagger UI sends empty text for a field that was left blank.
      const given = sent.filter((value) => value !== '')
      const items = isUpload(shape) ? given : given.map((text) => parseJson(text, readJson))
      if (items.length !== 1) return items.length === 0 ? undefined : items
      return isList && items[0] !== null && !Array.isArray(items[0]) ? items : items[0]
    }
  }
}

/** Text that is no JSON stays, for validation to refuse. */
function parseJson(text: unknown, readJson: JsonReader): unknown {
  try {
    return typeof text === 'string' ? readJson(text) : text
  } catch (error) {
    if (error instanceof RequestError) throw error
    return text
  }
}
