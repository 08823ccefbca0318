import { Blob } from 'node:buffer'
import { Readable } from 'node:stream'
import type { FastifyReply } from 'fastify'
import { anyMediaType } from '../../routing/outputs/media-types.js'
import type { PlannedResponse } from '../../routing/outputs/outputs.js'
import { onlyBytes } from './only-bytes.js'
import { isNodeStream, isWebStream, releaseStream } from './release-stream.js'

export function isBinary(value: object): boolean {
  const { pipe, getReader } = value as { pipe?: unknown; getReader?: unknown }
  return (
    typeof pipe === 'function' ||
    typeof getReader === 'function' ||
    ArrayBuffer.isView(value) ||
    value instanceof Blob
  )
}

export function sendBinary(reply: FastifyReply, body: object, response: PlannedResponse | undefined): void {
  if (!reply.hasHeader('content-type')) {
    const ownType = body instanceof Blob && body.type
    const planned = response?.binary?.find((type) => type !== anyMediaType)
    reply.type(ownType || (planned ?? 'application/octet-stream'))
  }
  const isStream = isNodeStream(body) || isWebStream(body)
  if (reply.request.method === 'HEAD' && isStream) return void reply.send(withoutContent(body))
  reply.send(body instanceof Blob ? Readable.fromWeb(body.stream()) : onlyBytes(body))
}

/**
 * For a HEAD request, Fastify would read a Node stream to its end, which may never come.
 * Its earlier releases fail on a web stream.
 */
function withoutContent(stream: object): Readable {
  releaseStream(stream)
  return emptyStream()
}

function emptyStream(): Readable {
  return Readable.from([], { objectMode: false })
}

/**
 * Answers without content. On a HEAD request, Fastify would add `Content-Length: 0`, which is untrue of a file and
 * forbidden on a 204. For a stream, it adds no length.
 */
export function sendHeadersOnly(reply: FastifyReply): void {
  reply.send(reply.request.method === 'HEAD' ? emptyStream() : undefined)
}
