import type { FastifyReply } from 'fastify'
import { splitHeaderList } from '../request/text/split-header-list.js'
import { releaseStream } from './release-stream.js'
import { sendHeadersOnly } from './send-bytes.js'

/** They are about the connection that a response came over, and not about ours. */
export const hopByHopHeaders = [
  'connection',
  'http2-settings',
  'keep-alive',
  'proxy-connection',
  'te',
  'transfer-encoding',
  'upgrade',
]

const decodedByFetch = /^(?:x-gzip|gzip|deflate|br|zstd)$/i

/** By its tag, as Fastify does, since undici's own class is not the global one. */
export function isWebResponse(value: object): value is Response {
  return (value as { [Symbol.toStringTag]?: string })[Symbol.toStringTag] === 'Response'
}

export function sendWebResponse(reply: FastifyReply, given: Response): void {
  const wasFetched = given.url !== ''
  const response = wasFetched ? forwarded(given) : given
  if (reply.request.method !== 'HEAD') return void reply.send(response)
  // Fastify's own HEAD route cannot measure a `Response`.
  for (const [name, value] of response.headers) reply.header(name, value)
  releaseStream(response.body)
  sendHeadersOnly(reply.code(response.status))
}

/** `fetch` decompresses a body, but leaves the headers that describe the compressed one. */
function forwarded(response: Response): Response {
  const listIn = (name: string): string[] => splitHeaderList(response.headers.get(name) ?? '')
  const encodings = listIn('content-encoding')
  const isDecoded = encodings.length > 0 && encodings.every((encoding) => decodedByFetch.test(encoding))
  const dropped = [...hopByHopHeaders, ...listIn('connection').map((name) => name.toLowerCase())]
  if (isDecoded) dropped.push('content-encoding', 'content-length')
  return withoutHeaders(response, dropped)
}

export function withoutHeaders({ body, status, headers }: Response, dropped: string[]): Response {
  const kept = [...headers].filter(([name]) => !dropped.includes(name))
  return new Response(body, { status, headers: kept })
}
