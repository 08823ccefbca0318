import { subscribe } from 'node:diagnostics_channel'
import type { FastifyInstance, RouteOptions } from 'fastify'
import { commandWarnings, type Warning } from '../diagnostics/warnings.js'
import { makeApp } from './make-app.js'
import { printWarning } from './print-warning.js'

export interface SeenRoute {
  route: RouteOptions
  scope: FastifyInstance
}

/** Fastify announces each new instance, which lets us see routes that come before the plugin or beside it. */
function watchRoutes(): Map<unknown, SeenRoute[]> {
  const byServer = new Map<unknown, SeenRoute[]>()
  subscribe('fastify.initialization', (message) => {
    const { fastify } = message as { fastify: FastifyInstance }
    const routes: SeenRoute[] = []
    byServer.set(fastify.server, routes)
    fastify.addHook('onRoute', function collect(route) {
      // Fastify reuses the options for the same path with a trailing slash.
      routes.push({ route: { ...route }, scope: this })
    })
  })
  return byServer
}

/** Makes the app of a module ready, reads something from it, and closes it. It never listens. */
export async function inspectApp<Result>(
  module: string,
  read: (app: FastifyInstance, routes: SeenRoute[]) => Result,
): Promise<Result> {
  const routes = watchRoutes()
  // What the app logs must not end up in the command's output.
  const { write } = process.stdout
  process.stdout.write = process.stderr.write.bind(process.stderr)
  const print = (warning: unknown): void => printWarning(warning as Warning)
  commandWarnings.subscribe(print)
  try {
    const app = await makeApp(module)
    await app.ready()
    const result = read(app, routes.get(app.server) ?? [])
    await app.close()
    return result
  } finally {
    commandWarnings.unsubscribe(print)
    process.stdout.write = write
  }
}
