import type { FastifyReply } from 'fastify'

export function contentTypeOf(reply: FastifyReply): string | undefined {
  const type = reply.getHeader('content-type')
  return type ? String(type) : undefined
}
