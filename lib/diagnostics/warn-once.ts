import type { FastifyRequest } from 'fastify'

const said = new WeakMap<object, Set<string>>()

/** A mistake of the app's that only a request shows. It is said once, whether the logger is on or not. */
export function warnOnce(request: FastifyRequest, code: string, problem: string): void {
  const text = `${request.method} ${request.routeOptions.url}: ${problem}`
  const texts = said.get(request.server) ?? new Set()
  if (texts.has(text)) return
  said.set(request.server, texts.add(text))
  if (request.log.level) request.log.warn({ code }, text)
  else process.emitWarning(text, { code })
}
