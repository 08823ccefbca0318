import { Blob } from 'node:buffer'
import { Readable } from 'node:stream'
import type { FastifyReply } from 'fastify'
import { anyMediaType } from '../../routing/outputs/media-types.js'
import type { PlannedResponse } from '../../routing/outputs/outputs.js'
import { onlyBytes } from './only-bytes.js'

export function isBinary(value: object): boolean {
  const { pipe, getReader } = value as { pipe?: unknown; getReader?: unknown }
  return (
    typeof pipe === 'function' ||
    typeof getReader === 'function' ||
    ArrayBuffer.isView(value) ||
    value instanceof Blob
  )
}

/** By its tag, as Fastify does, since undici's own class is not the global one. */
export function isWebResponse(value: object): value is Response {
  return (value as { [Symbol.toStringTag]?: string })[Symbol.toStringTag] === 'Response'
}

export function sendBinary(reply: FastifyReply, body: object, response: PlannedResponse | undefined): void {
  if (!reply.hasHeader('content-type')) {
    const ownType = body instanceof Blob && body.type
    const planned = response?.binary?.find((type) => type !== anyMediaType)
    reply.type(ownType || (planned ?? 'application/octet-stream'))
  }
  reply.send(body instanceof Blob ? Readable.fromWeb(body.stream()) : onlyBytes(body))
}

export function sendWebResponse(reply: FastifyReply, response: Response): void {
  if (reply.request.method !== 'HEAD') return void reply.send(response)
  // Fastify's own HEAD route cannot measure a `Response`.
  for (const [name, value] of response.headers) reply.header(name, value)
  reply.code(response.status).send(response.body ?? undefined)
}
