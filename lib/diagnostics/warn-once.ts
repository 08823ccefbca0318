import type { FastifyBaseLogger, FastifyInstance, FastifyRequest } from 'fastify'

const said = new WeakMap<object, Set<string>>()

/** A mistake of the app's that only a request shows. It is said once, whether the logger is on or not. */
export function warnOnce(request: FastifyRequest, code: string, problem: string): void {
  const text = `${request.method} ${request.routeOptions.url}: ${problem}`
  warnOnceIn(request.server, code, text, request.log)
}

/** The same outside a request. `text` begins with the place. */
export function warnOnceIn(
  app: FastifyInstance,
  code: string,
  text: string,
  log: FastifyBaseLogger = app.log,
): void {
  const texts = said.get(app) ?? new Set()
  if (texts.has(text)) return
  said.set(app, texts.add(text))
  if (log.level) log.warn({ code }, text)
  else process.emitWarning(text, { code })
}
