import { Readable } from 'node:stream'
import type { FastifyRequest } from 'fastify'
import { checkDepth } from './body/check-depth.js'
import { stillEncodedError } from './body/content-encoding.js'
import { decodeBody } from './body/decode-body.js'
import { hasContent, invalidJson } from './body/json-parser.js'
import { type ErrorHandler, RequestError, unsupportedMediaType } from './request-error.js'

const textKey = Symbol('JSON text')

type WithText = FastifyRequest & { [textKey]?: string }

/** The host's parser does not say where JSON is broken, so the text that `asUtf8Json` gave it is read again. */
export function withJsonSyntaxError(handle: ErrorHandler): ErrorHandler {
  return (error, request, reply) => {
    const { code } = (error ?? {}) as { code?: string }
    const isBroken = code === 'FST_ERR_CTP_INVALID_JSON_BODY' || code === 'FST_ERR_CTP_EMPTY_JSON_BODY'
    const text = (request as WithText)[textKey]
    return handle(isBroken && text !== undefined ? invalidJson(text) : error, request, reply)
  }
}

/** A `preParsing` hook. The host's JSON parser reads UTF-8 alone, and replaces what it cannot decode. */
export async function asUtf8Json(
  request: FastifyRequest,
  _reply: unknown,
  payload: Readable & { receivedEncodedLength?: number },
): Promise<Readable> {
  const contentType = request.headers['content-type']
  if (contentType === undefined && !hasContent(request)) return payload
  if (!/^application\/json\s*(?:;|$)/i.test(contentType ?? '')) throw unsupportedMediaType('application/json')
  const chunks: Buffer[] = []
  let size = 0
  for await (const chunk of payload.iterator({ destroyOnReturn: false })) {
    size += chunks[chunks.push(Buffer.from(chunk)) - 1]!.length
    if (size > request.routeOptions.bodyLimit) throw new RequestError(413, 'Request body is too large')
  }
  const bytes = Buffer.concat(chunks)
  const refusal = stillEncodedError(request, bytes)
  if (refusal) throw refusal
  const text = decodeBody(bytes, contentType)
  checkDepth(text)
  ;(request as WithText)[textKey] = text
  return Object.assign(Readable.from([Buffer.from(text)]), {
    receivedEncodedLength: payload.receivedEncodedLength ?? size,
  })
}
