import { Readable } from 'node:stream'
import type { FastifyRequest } from 'fastify'
import { checkDepth } from './body/check-depth.js'
import { stillEncoded } from './body/content-encoding.js'
import { decodeBody } from './body/decode-body.js'
import { hasContent } from './body/json-parser.js'
import { unsupportedMediaType, RequestError } from './request-error.js'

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
  const refusal = stillEncoded(request, bytes)
  if (refusal) throw refusal
  const text = decodeBody(bytes, contentType)
  checkDepth(text)
  return Object.assign(Readable.from([Buffer.from(text)]), {
    receivedEncodedLength: payload.receivedEncodedLength ?? size,
  })
}
