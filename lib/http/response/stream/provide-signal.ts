import type { FastifyReply, FastifyRequest } from 'fastify'

/** Whether the response was closed before anyone listened. */
export function isClosed({ raw }: FastifyReply): boolean {
  return raw.destroyed || (raw as { stream?: { destroyed?: boolean } }).stream?.destroyed === true
}

/**
 * Makes `request.signal` abort when the response closes. Fastify's own follows the request,
 * which closes as soon as its body has been read.
 */
export function provideSignal(request: FastifyRequest, reply: FastifyReply): void {
  let signal: AbortSignal | undefined
  const create = (): AbortSignal => {
    if (isClosed(reply)) return AbortSignal.abort()
    const controller = new AbortController()
    reply.raw.once('close', () => controller.abort())
    return controller.signal
  }
  Object.defineProperty(request, 'signal', { configurable: true, get: () => (signal ??= create()) })
}
