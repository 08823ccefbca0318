import { isUtf8 } from 'node:buffer'
import type { Readable } from 'node:stream'
import multipart, { type Multipart, type MultipartFile } from '@fastify/multipart'
import type { FastifyContentTypeParser, FastifyInstance, FastifyRequest } from 'fastify'
import type { Field, ObjectShape } from '../../../schema/shape/shape.js'
import { fitsInUrl, isUpload } from '../../../schema/shape/union.js'
import { sniffType } from '../../../validation/file/sniff-type.js'
import { jsonReader } from './json-parser.js'
import { formsOfScope } from './read-form.js'
import { RequestError } from '../request-error.js'
import { addValue, noValues, type TextValues } from '../text/values.js'
import { fileCountLimit, ownSizeLimit, readLimit } from './upload-limits.js'

const maxParts = 1000

/** The parser of forms with files. */
export async function multipartParser(scope: FastifyInstance): Promise<FastifyContentTypeParser> {
  if (!scope.hasRequestDecorator('parts')) {
    scope.removeContentTypeParser('multipart/form-data')
    await scope.register(multipart)
  }
  const formOf = formsOfScope(jsonReader(scope))
  return async (request: FastifyRequest, payload: Readable) => {
    const form = formOf(request)
    try {
      return form.read(await readParts(request, payload, form.object))
    } catch (error) {
      // Until the connection closes, the rest is thrown away, so that the client gets to read the answer.
      payload.unpipe().resume()
      throw error instanceof RequestError
        ? error
        : new RequestError(400, `Invalid multipart body: ${(error as Error).message}`)
    }
  }
}

async function readParts(
  request: FastifyRequest,
  payload: Readable,
  shape: ObjectShape,
): Promise<TextValues> {
  const { bodyLimit } = request.routeOptions
  const limits = { fileSize: Infinity, files: Infinity, fields: Infinity, parts: Infinity }
  // The request itself is not marked as multipart, so a host's `attachFieldsToBody` leaves it alone.
  const raw = Object.assign(payload, { headers: request.raw.headers })
  const reader: FastifyRequest = Object.create(request, {
    isMultipart: { value: () => true },
    raw: { value: raw },
  })
  const values = noValues()
  const left = {
    files: fileCountLimit(shape),
    parts: Math.max(maxParts, fileCountLimit(shape) * 2),
    text: bodyLimit,
  }

  // Every part is taken as a stream of bytes, so that text is bounded and decoded as strictly as a JSON body.
  const options = { limits, throwFileSizeLimit: false, preservePath: false, isPartAFile: () => true }
  for await (const part of reader.parts(
    options,
  ) as AsyncIterable<Multipart> as AsyncIterable<MultipartFile>) {
    const name = part.fieldname ?? ''
    const listName = name.replace(/\[\d*\]$/, '')
    const field = shape.fields.find((each) => each.name === listName)
    // A browser sends JSON as a blob, which has a file name.
    const isFile = part.filename !== undefined && (!field || isUpload(field.shape) || fitsInUrl(field.shape))
    if (--left.parts < 0) throw new RequestError(413, `Too many parts: at most ${maxParts} are accepted`)
    if (isFile && --left.files < 0)
      throw new RequestError(413, `Too many files: at most ${fileCountLimit(shape)} are accepted`)
    let value: unknown
    if (isFile) value = await readFile(part, field)
    else {
      const tooLarge = (): RequestError =>
        new RequestError(413, `The form's text is too large: at most ${bodyLimit} bytes are accepted`)
      const bytes = await readBytes(part.file, left.text, left.text, tooLarge)
      left.text -= bytes.length
      if (!isUtf8(bytes))
        throw new RequestError(400, `The part ${name.slice(0, 100)} is not valid UTF-8 text`)
      value = bytes.toString()
    }
    if (value !== undefined) addValue(values, name.endsWith('[]') ? listName : name, value)
  }
  return values
}

/** Past its `maxSize`, a file is only counted: one byte more is enough for its validator to refuse it. */
async function readFile(
  { file, filename, fieldname }: MultipartFile,
  field: Field | undefined,
): Promise<File | undefined> {
  const limit = readLimit(field)
  const kept = field ? (ownSizeLimit(field) ?? limit) + 1 : 0
  const tooLarge = (): RequestError =>
    new RequestError(413, `${fieldname.slice(0, 100)} is too large: a file may have at most ${limit} bytes`)
  const bytes = await readBytes(file, kept, limit, tooLarge)
  // A browser sends this for a file input that was left empty.
  if (filename === '' && bytes.length === 0) return undefined
  return new File([bytes], filename, { type: await sniffType(bytes) })
}

async function readBytes(
  stream: Readable,
  kept: number,
  limit: number,
  tooLarge: () => Error,
): Promise<Buffer<ArrayBuffer>> {
  const chunks: Buffer[] = []
  let size = 0
  for await (const chunk of stream as AsyncIterable<Buffer>) {
    if (size < kept) chunks.push(chunk)
    size += chunk.length
    if (size > limit) throw tooLarge()
  }
  return Buffer.concat(chunks, Math.min(size, kept))
}
