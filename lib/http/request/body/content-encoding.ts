import { isUtf8 } from 'node:buffer'
import type { FastifyRequest } from 'fastify'
import { RequestError } from '../request-error.js'

/** Some clients put their charset in this header. */
const changesNothing = /^(?:identity|utf-?8|)$/i

/** The 415 for a body that names a content encoding. */
export function encodingError({ headers }: FastifyRequest): RequestError | undefined {
  const encoding = headers['content-encoding']
  if (encoding === undefined || changesNothing.test(encoding)) return undefined
  return new RequestError(
    415,
    `Unsupported Content-Encoding ${encoding.slice(0, 40)}: send the body uncompressed`,
  )
}

/** The same, for JSON that may have been inflated on its way here: it has not, if it is no text and has its length. */
export function stillEncodedError(request: FastifyRequest, bytes: Buffer): RequestError | undefined {
  const refusal = encodingError(request)
  if (!refusal || Number(request.headers['content-length'] ?? bytes.length) !== bytes.length) return undefined
  return isUtf8(bytes) && !bytes.some((byte) => byte < 0x09) ? undefined : refusal
}
