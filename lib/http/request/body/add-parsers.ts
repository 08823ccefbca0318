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
import type { TextValues } from '../text/values.js'
import { isStreamed } from './check-body-headers.js'
import { decodeBody } from './decode-body.js'
import { jsonParser, jsonReader } from './json-parser.js'
import { parseUrlencoded } from './parse-urlencoded.js'
import { formsOfScope } from './read-form.js'

// Fastify writes the app's `bodyLimit` into these options, so they cannot be shared.
const asBuffer = () => ({ parseAs: 'buffer' }) as const
const jsonFamily = /^application\/[^;]+\+json(?:;|$)/

/** Bodies with the same key can share their parsers, and so a scope. */
export function parsersKey(body: PlannedBody | undefined): string {
  return body ? [body.raw, body.ofRequest, takesText(body.shape), ...body.mediaTypes].join() : ''
}

/** Gives a private scope the parsers that a body needs, in place of the app's. */
export async function addParsers(scope: FastifyInstance, body: PlannedBody, place: string): Promise<void> {
  if (body.raw) return addRawParser(scope, body)
  if (body.ofRequest && !body.mediaTypes.includes(multipartType)) return addBesideApps(scope, body)
  const multipart =
    body.mediaTypes.includes(multipartType) &&
    (await (await import('./multipart-parser.js')).multipartParser(scope))
  const isOurs = (type: string): boolean => isJsonType(type) || isFormType(type) || takesText(body.shape)
  const [own, foreign] = [body.mediaTypes.filter(isOurs), body.mediaTypes.filter((type) => !isOurs(type))]
  const unread = foreign.find(
    (type) => type === 'text/plain' || type.includes('*') || !scope.hasContentTypeParser(type),
  )
  if (unread) {
    const fix = `Take a string, a Buffer or a Readable, or call app.addContentTypeParser for it before the plugin.`
    throw new InvalidAction(place, `nothing can read ${unread} as the type of its body. ${fix}`)
  }

  if (foreign.length === 0) scope.removeAllContentTypeParsers()
  else scope.removeContentTypeParser(own)
  // Of two patterns, Fastify tries the later one first.
  for (const type of own.toSorted((a, b) => Number(isJsonType(a)) - Number(isJsonType(b)))) {
    if (type === multipartType && multipart) scope.addContentTypeParser(type, multipart)
    else if (type === formType) scope.addContentTypeParser(type, asBuffer(), formParser(scope))
    else if (isJsonType(type)) addJsonParser(scope, type)
    else scope.addContentTypeParser(patternOf(type), asBuffer(), textParser)
  }
}

function patternOf(type: string): string | RegExp {
  if (type === '*/*') return '*'
  return type.endsWith('/*') ? new RegExp(`^${type.slice(0, -2).replace(/\W/g, '\\$&')}/[^;]*(?:;|$)`) : type
}

function addJsonParser(scope: FastifyInstance, type: string): void {
  const parser = jsonParser(scope)
  if (!type.includes('*')) scope.addContentTypeParser(type, asBuffer(), parser)
  const takesFamily = type === jsonType || type.includes('*')
  if (takesFamily && !scope.hasContentTypeParser(jsonFamily))
    scope.addContentTypeParser(jsonFamily, asBuffer(), parser)
}

const textParser: FastifyBodyParser<Buffer> = async (request: FastifyRequest, bytes: Buffer) =>
  decodeBody(bytes, request.headers['content-type'])

function formParser(scope: FastifyInstance): FastifyBodyParser<Buffer> {
  const formOf = formsOfScope(jsonReader(scope))
  return async (request: FastifyRequest, bytes: Buffer) => formOf(request).read(parseUrlencoded(bytes))
}

/** `admitBody` has judged the media type. */
function addRawParser(scope: FastifyInstance, body: PlannedBody): void {
  scope.removeAllContentTypeParsers()
  if (isStreamed(body)) {
    // `Readable.toWeb` would read thousands of chunks ahead of the action.
    scope.addContentTypeParser('*', (_request, payload, done) =>
      done(null, body.raw === 'webStream' ? ReadableStream.from(payload) : payload),
    )
    return
  }
  scope.addContentTypeParser('*', asBuffer(), async (_request: FastifyRequest, bytes: Buffer) => {
    if (body.raw === 'bytes') return bytes
    const { sniffType } = await import('../../../validation/file/sniff-type.js')
    return new File([bytes as Buffer<ArrayBuffer>], 'body', { type: await sniffType(bytes) })
  })
}

/** An action that reads `request.body` keeps the parsers that the app has added, and ours replace Fastify's own. */
function addBesideApps(scope: FastifyInstance, { shape }: PlannedBody): void {
  const addUnlessTaken = (type: string | RegExp, parser: FastifyBodyParser<Buffer>): boolean => {
    try {
      scope.addContentTypeParser(type, asBuffer(), parser)
      return true
    } catch (error) {
      if ((error as { code?: string }).code !== 'FST_ERR_CTP_ALREADY_PRESENT') throw error
      return false
    }
  }
  for (const type of [jsonType, jsonFamily]) addUnlessTaken(type, jsonParser(scope))
  if (addUnlessTaken('text/plain', textParser) && !takesText(shape))
    scope.removeContentTypeParser('text/plain')

  const formOf = formsOfScope(jsonReader(scope))
  scope.addHook('preValidation', (request, _reply, done) => {
    const { body, headers } = request
    const isForm = typeof body === 'object' && body !== null && isFormType(essenceOf(headers['content-type']))
    if (isForm) request.body = formOf(request).read(body as TextValues)
    done()
  })
}
