import { METHODS } from 'node:http'
import type { FastifyInstance, FastifyReply, FastifyRequest, HTTPMethods } from 'fastify'
import { InvalidOption } from '../../diagnostics/errors.js'
import type { Settings } from '../../options/settings.js'
import { errorHandler } from './error-handler.js'
import { sendError } from './send-error.js'

/** The option `routerErrors`: a 404 for an unknown path and a 405 for a wrong method, in the app's `errorFormat`. */
export async function answerRouterErrors(app: FastifyInstance, settings: Settings): Promise<void> {
  if (!settings.routerErrors) return
  const prefix = settings.prefix.replace(/\/+$/, '')
  const fullPrefix = app.prefix.replace(/\/+$/, '') + prefix
  // Fastify chooses a 404 handler by its prefix. So that of a scope without one also gets the requests of other scopes.
  const sharesPaths = fullPrefix === '' && !isRoot(app)
  const isOwnPath = sharesPaths ? watchOwnPaths(app) : () => true

  function answer(request: FastifyRequest, reply: FastifyReply): void {
    const allowed = methodsOfPath(app, request, fullPrefix)
    if (allowed.length > 0 && !isOwnPath(request.url)) return answerAsFastify(request, reply)
    // A route that has the method has called `reply.callNotFound()`, or wants another version.
    if (allowed.length === 0 || allowed.includes(request.method))
      return sendError(reply, { status: 404, message: 'Not Found' }, settings)
    reply.header('allow', allowed.join(', '))
    sendError(reply, { status: 405, message: 'Method Not Allowed' }, settings)
  }

  async function routerErrors(scope: FastifyInstance): Promise<void> {
    // A body that no route wants is not read, so a broken one does not turn the 404 into a 400.
    scope.removeAllContentTypeParsers()
    const options = { errorHandler: errorHandler(scope, settings) }
    passOnLateErrors(scope)
    scope.setNotFoundHandler(options as object, answer)
  }

  try {
    await app.register(routerErrors, { ...settings.logging, prefix })
  } catch (error) {
    throw explained(error, fullPrefix)
  }
  if (prefix === '') explainLaterHandler(app, fullPrefix)
}

type Done = (error?: unknown) => void

/**
 * `setNotFoundHandler` ends its work in a callback of `after`. If another scope has a handler for the same prefix, it
 * throws there, where nothing would catch it.
 */
function passOnLateErrors(scope: FastifyInstance): void {
  const after = scope.after.bind(scope) as (callback: unknown) => unknown
  const afterOnce = (callback: (error: unknown, done: Done) => void): unknown => {
    Reflect.deleteProperty(scope, 'after')
    return after((earlier: unknown, done: Done) => {
      try {
        callback(earlier, done)
      } catch (error) {
        done(error)
      }
    })
  }
  Reflect.set(scope, 'after', afterOnce)
}

/** Fastify makes each scope an heir of the one around it. */
function isRoot(app: FastifyInstance): boolean {
  return !('route' in Object.getPrototypeOf(app))
}

/** Tells the scope's paths from those of others by their first segment. */
function watchOwnPaths(app: FastifyInstance): (url: string) => boolean {
  const firstSegment = (url: string): string => url.split(/[/?]/, 2)[1]?.toLowerCase() ?? ''
  const segments = new Set<string>()
  let takesAnySegment = false
  app.addHook('onRoute', ({ url }) => {
    segments.add(firstSegment(url))
    if (firstSegment(url).includes(':')) takesAnySegment = true
  })
  return (url) => takesAnySegment || segments.has(firstSegment(url))
}

/** Fastify does not hand out its own 404 handler. */
function answerAsFastify({ method, url }: FastifyRequest, reply: FastifyReply): void {
  reply.code(404).send({ message: `Route ${method}:${url} not found`, error: 'Not Found', statusCode: 404 })
}

/**
 * The methods that have a route for the request's path. A route for every path, such as the `OPTIONS *` of
 * @fastify/cors or the `GET /*` of @fastify/static, does not make a path known.
 */
function methodsOfPath(
  app: FastifyInstance,
  { url, headers, host }: FastifyRequest,
  prefix: string,
): string[] {
  const path = url.split(/[?#]/, 1)[0]!
  const segmentCount = path.split('/').length - prefix.split('/').length
  const versions = [undefined, headers['accept-version'], '*']
  const matches = METHODS.flatMap((method) => {
    for (const version of versions) {
      const route = app.findRoute({
        method: method as HTTPMethods,
        url: path,
        constraints: { host, version } as { host: string },
      })
      if (route) return [{ method, rest: route.params['*'] }]
    }
    return []
  })
  const isCatchAll = (rest: string | undefined): boolean =>
    rest !== undefined && rest.split('/').length >= segmentCount
  if (matches.every(({ rest }) => isCatchAll(rest))) return []
  return matches.map(({ method }) => method)
}

/** Fastify refuses a second 404 handler for a prefix, but does not know where the other one comes from. */
function explained(error: unknown, prefix: string): unknown {
  const isSecondHandler = error instanceof Error && /handler already set|already declared/.test(error.message)
  if (!isSecondHandler) return error
  return new InvalidOption(
    'routerErrors',
    `needs the 404 handler of "${prefix || '/'}", but the app has its own there. Remove that setNotFoundHandler or this option, or give the plugin a prefix.`,
  )
}

function explainLaterHandler(app: FastifyInstance, prefix: string): void {
  const setHandler = app.setNotFoundHandler as (...args: unknown[]) => FastifyInstance
  app.setNotFoundHandler = function (this: FastifyInstance, ...args: unknown[]) {
    try {
      return setHandler.apply(this, args)
    } catch (error) {
      throw this.prefix === app.prefix ? explained(error, prefix) : error
    }
  } as FastifyInstance['setNotFoundHandler']
}
