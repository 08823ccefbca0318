import type { Http2ServerRequest } from 'node:http2'
import type { FastifyRequest } from 'fastify'

/** The HTTP/2 requests that left room for a body, and then ended without a byte. */
export const emptyRequests = new WeakSet<FastifyRequest>()

/** Whether a request has a body that may have bytes. */
export function hasContent(request: FastifyRequest): boolean {
  const { headers } = request
  if (headers['transfer-encoding'] !== undefined) return true
  if (isUnannounced(request)) return !emptyRequests.has(request)
  const length = headers['content-length'] ?? '0'
  return length !== '0'
}

/** Over HTTP/2 a body needs no header, and Node's own client sends none. The stream is just left open for it. */
export function isUnannounced({ raw }: FastifyRequest): boolean {
  if (raw.httpVersionMajor !== 2 || raw.headers['content-length'] !== undefined) return false
  return !(raw as unknown as Http2ServerRequest).stream.endAfterHeaders
}

/** When its client leaves, such a body ends as if it were whole, and has no length that would tell otherwise. */
export function isCutShort(request: FastifyRequest): boolean {
  return isUnannounced(request) && request.raw.aborted
}
