import Fastify, { type FastifyInstance, type FastifyServerOptions } from 'fastify'
import { phalconStyleOpenApi } from 'fastify-phalcon-openapi'
import type { Test } from 'tap'
import { assertValidDocument } from './contract.js'
import { host, hostOptions } from './host.js'
import { disconnect, injectOverHttp2 } from './over-http2.js'

export interface Setup {
  server?: FastifyServerOptions
  /** What the host does before it registers the plugin. */
  before?(app: FastifyInstance): unknown
  /** What the host does after it registered the plugin. */
  after?(app: FastifyInstance): unknown
}

/** A Fastify instance that closes when the test ends. */
export function newApp(t: Test, server?: FastifyServerOptions): FastifyInstance {
  // Several test files start a compiler at once, which can outlast Fastify's patience on a small machine.
  const options = { pluginTimeout: 0, forceCloseConnections: true, http2: host === 'http2', ...server }
  // An HTTP/2 server cannot tell which connections are idle.
  if (host === 'http2') options.forceCloseConnections = true
  const app = Fastify(options as FastifyServerOptions)
  if (host === 'http2') injectOverHttp2(app)
  t.teardown(() => {
    disconnect(app)
    return app.close()
  })
  return app
}

/** A ready app with the plugin, whose document has passed an independent validator. */
export async function startApp(t: Test, options: object, setup: Setup = {}): Promise<FastifyInstance> {
  const app = newApp(t, setup.server)
  await setup.before?.(app)
  await app.register(phalconStyleOpenApi, { title: 'Test API', version: '1.0.0', ...hostOptions, ...options })
  await setup.after?.(app)
  await app.ready()
  await assertValidDocument(t, app.openapi())
  return app
}

/** The error that stops start-up. Rejects if the app starts. */
export async function startUpError(
  t: Test,
  options: object,
  setup?: Setup,
): Promise<Error & { code?: string }> {
  try {
    await startApp(t, options, setup)
  } catch (error) {
    return error as Error
  }
  throw new Error('The app started, but it should have refused to')
}
