import type { FastifyRequest } from 'fastify'

let hasWarned = false

/** Fastify's logger is off by default, and then has no level. A first 500 should still not be a riddle. */
export function logError(request: FastifyRequest, error: unknown): void {
  const { message = 'Unexpected error' } = Object(error) as { message?: string }
  request.log.error({ err: error }, message)
  if (request.log.level || hasWarned) return
  hasWarned = true
  const advice = 'Pass Fastify({ logger: true }) to see every such error.'
  process.emitWarning(`${request.method} ${request.routeOptions.url} failed: ${message}`, {
    code: 'FST_PHALCON_UNLOGGED_ERROR',
    detail: advice,
  })
}
