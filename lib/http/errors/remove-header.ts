import type { FastifyReply } from 'fastify'

/** Before a stream, Fastify copies its headers to Node's response, where its earlier releases leave them. */
export function removeHeader(reply: FastifyReply, name: string): void {
  reply.removeHeader(name)
  if (!reply.raw.headersSent) reply.raw.removeHeader(name)
}
