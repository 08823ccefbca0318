import { isUtf8 } from 'node:buffer'
import type { Field, ObjectShape } from '../../../schema/shape/shape.js'
import { fitsInUrl, isUpload, leaves } from '../../../schema/shape/union.js'
import { fieldReader } from '../text/parse-text.js'
import { RequestError } from '../request-error.js'

type JsonReader = (text: string) => unknown

/** The parts of a form as the JSON that its shape describes, with a `File` for each file. */
export function readForm(shape: ObjectShape, parts: Map<string, unknown[]>, readJson: JsonReader): object {
  const entries = [...parts].flatMap(([name, sent]) => {
    const field = shape.fields.find((each) => each.name === name)
    const values = sent.map((value) => (Buffer.isBuffer(value) ? textOf(value, name) : value))
    const value = field ? readField(field, values, readJson) : values[0]
    return value === undefined ? [] : [[name, value]]
  })
  return Object.fromEntries(entries)
}

function textOf(bytes: Buffer, name: string): string {
  if (isUtf8(bytes)) return bytes.toString()
  throw new RequestError(400, `The part ${name.slice(0, 100)} is not valid UTF-8 text`)
}

function readField(field: Field, sent: unknown[], readJson: JsonReader): unknown {
  const { name, shape } = field
  if (fitsInUrl(shape)) return fieldReader(field)({ [name]: sent.length === 1 ? sent[0] : sent })
  // Swagger UI sends empty text for a field that was left blank.
  const given = sent.filter((value) => value !== '')
  const values = isUpload(shape) ? given : given.map((text) => parseJson(text as string, readJson))
  const isList = leaves(shape).some(({ kind }) => kind === 'array')
  if (values.length !== 1) return values.length === 0 ? undefined : values
  return isList && values[0] !== null && !Array.isArray(values[0]) ? values : values[0]
}

/** Text that is no JSON stays, for validation to refuse. */
function parseJson(text: string, readJson: JsonReader): unknown {
  try {
    return readJson(text)
  } catch (error) {
    if (error instanceof RequestError) throw error
    return text
  }
}
