import { Readable } from 'node:stream'
import type { FastifyRequest } from 'fastify'
import { withMessagesOf } from '../with-messages-of.js'
import { checkDepth } from './text/check-depth.js'
import { stillEncodedError } from './body/content-encoding.js'
import { decodeBody } from './body/decode-body.js'
import { hasContent } from './body/has-content.js'
import { invalidJson } from './body/json-parser.js'
import { type ErrorHandler, isJsonParserError, RequestError, unsupportedMediaType } from './request-error.js'

// A plain route that uses `app.schemaOf` keeps the app's own JSON parser. These two give it an action's strictness.

const textKey = Symbol('JSON text')

type WithText = FastifyRequest & { [textKey]?: string }

/**
 * A `preParsing` hook that decodes a JSON body by its charset, and hands it on as UTF-8. Fastify's parser reads
 * UTF-8 alone, and silently replaces the bytes that it cannot decode.
 */
export async function asUtf8Json(
  request: FastifyRequest,
  _reply: unknown,
  payload: Readable & { receivedEncodedLength?: number },
): Promise<Readable> {
  const contentType = request.headers['content-type']
  if (contentType === undefined && !hasContent(request)) return payload
  const isJson = /^application\/json\s*(?:;|$)/i.test(contentType ?? '')
  if (!isJson) throw unsupportedMediaType('application/json')

  const chunks: Buffer[] = []
  let size = 0
  // Destroying the request would close the connection before the 413 is sent.
  for await (const chunk of payload.iterator({ destroyOnReturn: false })) {
    const bytes = Buffer.from(chunk)
    chunks.push(bytes)
    size += bytes.length
    if (size > request.routeOptions.bodyLimit) throw new RequestError(413, 'Request body is too large')
  }
  const text = textOf(request, Buffer.concat(chunks))
  const holder: WithText = request
  holder[textKey] = text

  // Fastify compares this with Content-Length, which counts the bytes as they were sent.
  const receivedEncodedLength = payload.receivedEncodedLength ?? size
  return Object.assign(Readable.from([Buffer.from(text)]), { receivedEncodedLength })
}

function textOf(request: FastifyRequest, bytes: Buffer): string {
  const encodingError = stillEncodedError(request, bytes)
  if (encodingError) throw encodingError
  const text = decodeBody(bytes, request.headers['content-type'])
  withMessagesOf(request, checkDepth, text)
  return text
}

/**
 * Fastify's parser does not say where JSON is broken.
 * This gives `handle` an error that does, from the text that `asUtf8Json` kept.
 */
export function withJsonSyntaxError(handle: ErrorHandler): ErrorHandler {
  return (error, request, reply) => {
    const text = (request as WithText)[textKey]
    if (text === undefined || !isJsonParserError(error, request)) return handle(error, request, reply)
    return handle(invalidJson(text), request, reply)
  }
}
