import { subscribe } from 'node:diagnostics_channel'
import type { FastifyRequest } from 'fastify'

/** The requests that have reached a handler, other than those for Swagger UI's own instance. */
export const requests: { version: string; hasPort: boolean; isBodyUnannounced: boolean }[] = []

subscribe('tracing:fastify.request.handler:start', (message) => {
  const { raw, body, headers, server } = (message as { request: FastifyRequest }).request
  if (server.hasDecorator('swagger') && !server.hasDecorator('openapi')) return
  requests.push({
    version: raw.httpVersion,
    hasPort: raw.socket.localPort !== undefined,
    isBodyUnannounced: body !== undefined && headers['content-length'] === undefined,
  })
})
