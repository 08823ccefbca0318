import { ReadableStream } from 'node:stream/web'
import type { FastifyBodyParser, FastifyInstance, FastifyRequest } from 'fastify'
import { InvalidAction } from '../../../diagnostics/errors.js'
import type { PlannedBody } from '../../../routing/inputs/inputs.js'
import {
  essenceOf,
  formType,
  isFormType,
  isJsonType,
  jsonType,
  multipartType,
} from '../../../routing/inputs/media-types.js'
import { takesText } from '../../../routing/inputs/text-forms.js'
import { sniffType } from '../../../validation/file/sniff-type.js'
import { jsonReader } from '../text/json-reader.js'
import type { TextValues } from '../text/values.js'
import { isStreamed } from './check-body-headers.js'
import { decodeBody } from './decode-body.js'
import { jsonParser } from './json-parser.js'
import { multipartParser } from './multipart-parser.js'
import { parseUrlencoded } from './parse-urlencoded.js'
import { formsOfScope } from './read-form.js'

// Fastify writes the app's `bodyLimit` into these options, so each parser needs its own object.
const asBuffer = () => ({ parseAs: 'buffer' }) as const

/** Types such as `application/merge-patch+json`. */
const jsonFamily = /^application\/[^;]+\+json(?:;|$)/

/**
 * Fastify's parsers belong to a scope.
 * Actions whose bodies have the same key need the same parsers, and can share one.
 */
export function parsersKey(body: PlannedBody | undefined): string {
  if (!body) return ''
  return [body.raw, body.ofRequest, takesText(body.shape), ...body.mediaTypes].join()
}

/** Gives a private scope the parsers that a body needs, in place of the app's. `place` names an action for an error. */
export async function addParsers(scope: FastifyInstance, body: PlannedBody, place: string): Promise<void> {
  if (body.raw) return addRawParser(scope, body)
  const takesMultipart = body.mediaTypes.includes(multipartType)
  if (body.ofRequest && !takesMultipart) return addBesideAppParsers(scope, body)
  const multipart = takesMultipart ? await multipartParser(scope) : undefined

  const ownTypes = body.mediaTypes.filter((type) => canParse(type, body))
  const appTypes = body.mediaTypes.filter((type) => !canParse(type, body))
  for (const type of appTypes) expectAppParser(scope, type, place)
  if (appTypes.length === 0) scope.removeAllContentTypeParsers()
  else scope.removeContentTypeParser(ownTypes)

  // Of two patterns, Fastify tries the later one first. `application/*` must not take the JSON types away.
  const jsonLast = [...ownTypes.filter((type) => !isJsonType(type)), ...ownTypes.filter(isJsonType)]
  for (const type of jsonLast) {
    if (type === multipartType) scope.addContentTypeParser(type, multipart!)
    else if (type === formType) scope.addContentTypeParser(type, asBuffer(), formParser(scope))
    else if (isJsonType(type)) addJsonParser(scope, type)
    else scope.addContentTypeParser(patternOf(type), asBuffer(), textParser)
  }
}

/** Any media type can be read as text, if the body may be a string. */
function canParse(type: string, { shape }: PlannedBody): boolean {
  return isJsonType(type) || isFormType(type) || takesText(shape)
}

/**
 * `Body<Order, 'application/xml'>` needs a parser of the app's.
 * Fastify's own for `text/plain` would only give a string.
 */
function expectAppParser(scope: FastifyInstance, type: string, place: string): void {
  const canBeAppsOwn = type !== 'text/plain' && !type.includes('*')
  if (canBeAppsOwn && scope.hasContentTypeParser(type)) return
  const fix = `Take a string, a Buffer or a Readable, or call app.addContentTypeParser for it before the plugin.`
  throw new InvalidAction(place, `nothing can read ${type} as the type of its body. ${fix}`)
}

/** A media type, or a range such as `text/*`, as `addContentTypeParser` takes it. */
function patternOf(type: string): string | RegExp {
  if (type === '*/*') return '*'
  if (!type.endsWith('/*')) return type
  const escapedFamily = type.slice(0, -'/*'.length).replace(/\W/g, '\\$&')
  return new RegExp(`^${escapedFamily}/[^;]*(?:;|$)`)
}

/** `application/json` and `application/*+json` both take every type that ends in `+json`. */
function addJsonParser(scope: FastifyInstance, type: string): void {
  const parser = jsonParser(scope)
  const isRange = type.includes('*')
  if (!isRange) scope.addContentTypeParser(type, asBuffer(), parser)
  const takesFamily = isRange || type === jsonType
  if (takesFamily && !scope.hasContentTypeParser(jsonFamily))
    scope.addContentTypeParser(jsonFamily, asBuffer(), parser)
}

const textParser: FastifyBodyParser<Buffer> = async (request: FastifyRequest, bytes: Buffer) =>
  decodeBody(bytes, request.headers['content-type'])

function formParser(scope: FastifyInstance): FastifyBodyParser<Buffer> {
  const formOf = formsOfScope(jsonReader(scope))
  return async (request: FastifyRequest, bytes: Buffer) => formOf(request).read(parseUrlencoded(bytes))
}

/**
 * For a body that the action takes as bytes, a `File` or a stream.
 * The hook of `checkBodyHeaders` has checked its media type.
 */
function addRawParser(scope: FastifyInstance, body: PlannedBody): void {
  scope.removeAllContentTypeParsers()
  if (isStreamed(body)) {
    scope.addContentTypeParser('*', (_request, payload, done) => {
      // `Readable.toWeb` would read thousands of chunks ahead of the action.
      done(null, body.raw === 'webStream' ? ReadableStream.from(payload) : payload)
    })
    return
  }
  scope.addContentTypeParser('*', asBuffer(), async (_request: FastifyRequest, bytes: Buffer) => {
    if (body.raw === 'bytes') return bytes
    return new File([bytes as Buffer<ArrayBuffer>], 'body', { type: await sniffType(bytes) })
  })
}

/**
 * An action that takes `FastifyRequest<{ Body }>` keeps the parsers that the app has added, as a plain route would.
 * Only Fastify's built-in ones are replaced.
 */
function addBesideAppParsers(scope: FastifyInstance, { shape }: PlannedBody): void {
  addUnlessAppHasOne(scope, jsonType, jsonParser(scope))
  addUnlessAppHasOne(scope, jsonFamily, jsonParser(scope))
  // Adding a parser is the only way to tell Fastify's built-in one from the app's.
  const hasReplacedBuiltIn = addUnlessAppHasOne(scope, 'text/plain', textParser)
  if (hasReplacedBuiltIn && !takesText(shape)) scope.removeContentTypeParser('text/plain')
  convertAppForms(scope)
}

/** Returns whether the parser was added. Fastify lets its built-in parsers be replaced, and throws for any other. */
function addUnlessAppHasOne(
  scope: FastifyInstance,
  type: string | RegExp,
  parser: FastifyBodyParser<Buffer>,
): boolean {
  try {
    scope.addContentTypeParser(type, asBuffer(), parser)
    return true
  } catch (error) {
    if ((error as { code?: string }).code !== 'FST_ERR_CTP_ALREADY_PRESENT') throw error
    return false
  }
}

/**
 * A parser of the app's, such as @fastify/formbody, gives every field as text.
 * This reads `'20'` as `20` before validation.
 */
function convertAppForms(scope: FastifyInstance): void {
  const formOf = formsOfScope(jsonReader(scope))
  scope.addHook('preValidation', (request, _reply, done) => {
    const { body, headers } = request
    const hasFields = typeof body === 'object' && body !== null
    if (hasFields && isFormType(essenceOf(headers['content-type'])))
      request.body = formOf(request).read(body as TextValues)
    done()
  })
}
