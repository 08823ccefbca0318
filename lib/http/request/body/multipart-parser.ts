import { isUtf8 } from 'node:buffer'
import type { Readable } from 'node:stream'
import type { FastifyContentTypeParser, FastifyInstance, FastifyRequest } from 'fastify'
import type { Field, ObjectShape } from '../../../schema/shape/shape.js'
import { fitsInUrl, isUpload } from '../../../schema/shape/union.js'
import { sniffType } from '../../../validation/file/sniff-type.js'
import { RequestError } from '../request-error.js'
import { jsonReader } from '../text/json-reader.js'
import { takesList } from '../text/parse-text.js'
import { addValue, noValues, type TextValues } from '../text/values.js'
import { type FormPart, formParts } from './form-parts.js'
import { formsOfScope } from './read-form.js'
import { fileCountLimit, ownSizeLimit, readLimit } from './upload-limits.js'

const maxParts = 1000

/** A client chooses the names of the parts, so a message shows only this much of one. */
const longestName = 100

/** The parser of `multipart/form-data`. */
export async function multipartParser(scope: FastifyInstance): Promise<FastifyContentTypeParser> {
  // Only an app that takes uploads spends the time to load the library. This file is not loaded that way, because
  // under tsx in a CommonJS app, an `import()` of our own code gives it second copies of the modules that it imports.
  const { Busboy } = await import('@fastify/busboy')
  const formOf = formsOfScope(jsonReader(scope))
  return async (request: FastifyRequest, payload: Readable) => {
    const form = formOf(request)
    try {
      const parts = formParts(Busboy, payload, request.raw.headers)
      return form.read(await readParts(request, parts, form.object))
    } catch (error) {
      // The rest is read and thrown away, since a client may not read the answer before it has sent everything.
      payload.unpipe().resume()
      if (error instanceof RequestError) throw error
      throw new RequestError(400, `Invalid multipart body: ${(error as Error).message}`)
    }
  }
}

/** How much more one request may send. */
interface Allowance {
  parts: number
  files: number
  /** For all the parts that are no files, together. */
  textBytes: number
}

/** The values of a form by name: a `File` for each file, and text for any other part. */
async function readParts(
  request: FastifyRequest,
  parts: AsyncIterable<FormPart>,
  shape: ObjectShape,
): Promise<TextValues> {
  const { bodyLimit } = request.routeOptions
  const maxFiles = fileCountLimit(shape)
  const left: Allowance = { parts: Math.max(maxParts, maxFiles * 2), files: maxFiles, textBytes: bodyLimit }
  const values = noValues()

  for await (const part of parts) {
    const { name } = part
    // `photos[]` and `photos[0]` belong to the field `photos`.
    const fieldName = name.replace(/\[\d*\]$/, '')
    const field = shape.fields.find((each) => each.name === fieldName)
    const isFile = isFilePart(part, field)
    countPart(left, isFile, maxFiles)

    let value: unknown
    if (isFile) {
      value = await readFile(part, field)
    } else {
      const bytes = await readBytes(part.bytes, left.textBytes, left.textBytes, () => textTooLarge(bodyLimit))
      left.textBytes -= bytes.length
      value = decodeText(bytes, name)
    }
    if (value !== undefined) addValue(values, dropsBrackets(name, field, shape) ? fieldName : name, value)
  }
  return values
}

/**
 * Whether `cover[]` counts as `cover`. The brackets stay where a reader needs them: an index gives the order of the
 * items, and `[]` says that a text is one item.
 */
function dropsBrackets(name: string, field: Field | undefined, { fields }: ObjectShape): boolean {
  if (!name.endsWith('[]')) return false
  if (field) return isUpload(field.shape) || !takesList(field.shape)
  return !fields.some((each) => name.startsWith(`${each.name}[`))
}

/**
 * A browser sends the JSON of a nested object as a blob, which has a file name too.
 * For such a field, the part is text.
 */
function isFilePart({ filename }: FormPart, field: Field | undefined): boolean {
  if (filename === undefined) return false
  if (!field) return true
  return isUpload(field.shape) || fitsInUrl(field.shape)
}

function countPart(left: Allowance, isFile: boolean, maxFiles: number): void {
  left.parts--
  if (left.parts < 0) throw new RequestError(413, `Too many parts: at most ${maxParts} are accepted`)
  if (!isFile) return
  left.files--
  if (left.files < 0) throw new RequestError(413, `Too many files: at most ${maxFiles} are accepted`)
}

function textTooLarge(limit: number): RequestError {
  return new RequestError(413, `The form's text is too large: at most ${limit} bytes are accepted`)
}

function decodeText(bytes: Buffer, name: string): string {
  if (isUtf8(bytes)) return bytes.toString()
  throw new RequestError(400, `The part ${name.slice(0, longestName)} is not valid UTF-8 text`)
}

/** The file's type is that of its bytes, whatever the client says. */
async function readFile(
  { bytes: stream, filename = '', name }: FormPart,
  field: Field | undefined,
): Promise<File | undefined> {
  const limit = readLimit(field)
  const tooLarge = (): RequestError =>
    new RequestError(
      413,
      `${name.slice(0, longestName)} is too large: a file may have at most ${limit} bytes`,
    )
  const bytes = await readBytes(stream, bytesToKeep(field, limit), limit, tooLarge)
  // A browser sends this for a file input that was left empty.
  if (filename === '' && bytes.length === 0) return undefined
  return new File([bytes], filename, { type: await sniffType(bytes) })
}

/**
 * Nothing of an undeclared file is kept.
 * Of any other, one byte past its `maxSize` is enough for its validator to refuse it.
 */
function bytesToKeep(field: Field | undefined, limit: number): number {
  if (!field) return 0
  const largestValid = ownSizeLimit(field) ?? limit
  return largestValid + 1
}

/** Reads a stream to its end, and gives its first `keptLength` bytes. It throws once there are more than `limit`. */
async function readBytes(
  stream: Readable,
  keptLength: number,
  limit: number,
  tooLarge: () => Error,
): Promise<Buffer<ArrayBuffer>> {
  const chunks: Buffer[] = []
  let size = 0
  for await (const chunk of stream as AsyncIterable<Buffer>) {
    if (size < keptLength) chunks.push(chunk)
    size += chunk.length
    if (size > limit) throw tooLarge()
  }
  return Buffer.concat(chunks, Math.min(size, keptLength))
}
