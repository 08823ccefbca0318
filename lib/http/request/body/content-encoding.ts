import { isUtf8 } from 'node:buffer'
import type { FastifyRequest } from 'fastify'
import { RequestError } from '../request-error.js'

/** The values of Content-Encoding that leave a body as it is. Some clients put their charset there. */
const changesNothing = /^(?:identity|utf-?8|)$/i

/** The 415 for a request that names a content encoding, such as gzip, if it does. */
export function encodingError({ headers }: FastifyRequest): RequestError | undefined {
  const encoding = headers['content-encoding']
  if (encoding === undefined || changesNothing.test(encoding)) return undefined
  const error = new RequestError(
    415,
    `Unsupported Content-Encoding ${encoding.slice(0, 40)}: send the body uncompressed`,
  )
  // By this header, a client tells it from the 415 for a media type.
  return Object.assign(error, { headers: { 'accept-encoding': 'identity' } })
}

/**
 * The 415 for a JSON body that is still compressed, if it is. The header alone does not tell, since it stays when a
 * hook decompresses the body. So the bytes must have the length that was sent, and be no text.
 */
export function stillEncodedError(request: FastifyRequest, bytes: Buffer): RequestError | undefined {
  const error = encodingError(request)
  if (!error) return undefined
  const sentLength = Number(request.headers['content-length'] ?? bytes.length)
  if (sentLength !== bytes.length) return undefined
  return isText(bytes) ? undefined : error
}

/** Text has no control characters below the tab. */
function isText(bytes: Buffer): boolean {
  return isUtf8(bytes) && !bytes.some((byte) => byte < 0x09)
}
