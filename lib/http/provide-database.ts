import type { EventEmitter } from 'node:events'
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify'
import { changedInternals } from '../diagnostics/changed-internals.js'
import { surroundHooks } from '../fastify-internals/surround-hooks.js'
import { loadRequestContext } from '../model/connection/load-request-context.js'
import type { DatabaseContext } from '../model/connection/request-context.js'
import { defaultDriver } from '../model/drivers/default-driver.js'
import type { Settings } from '../options/settings.js'
import { operationKey } from '../routing/operation.js'
import { named } from './named.js'
import { appendHook } from './request/append-hook.js'

/** Every kind of hook that a request may pass after `onRequest`. */
const laterHooks = [
  'preParsing',
  'preValidation',
  'preHandler',
  'preSerialization',
  'onSend',
  'onResponse',
  'onError',
  'onTimeout',
  'onRequestAbort',
]

/** Runs each request of the app, with its hooks and streams, on the database that the option `database` gives it. */
export async function provideDatabase(app: FastifyInstance, settings: Settings): Promise<void> {
  const { database, warn } = settings
  if (!database) {
    if (settings.strict) for (const warning of defaultDriver.warnings) warn(warning)
    return
  }
  const { databaseContexts, fixedContext, lazyContext, withholdDefault } = await loadRequestContext()
  const fixed = typeof database === 'function' ? undefined : fixedContext(database, warn)
  const emitsInContext = Symbol('emits in the context of its request')
  const chosen = new WeakMap<FastifyRequest, DatabaseContext>()

  function contextOf(request: FastifyRequest): DatabaseContext {
    if (fixed) return fixed
    if (!chosen.has(request)) {
      const pick = (): unknown => (database as (request: FastifyRequest) => unknown)(request)
      chosen.set(request, lazyContext(pick, warn))
    }
    return chosen.get(request)!
  }

  // The events of a socket belong to no request, and they drive body parsers, uploads and streamed answers.
  function emitIn(context: DatabaseContext, stream: EventEmitter): void {
    const emit = stream.emit.bind(stream)
    stream.emit = (...args) => databaseContexts.run(context, emit, ...args)
    Reflect.set(stream, emitsInContext, true)
  }

  function enterDatabase(request: FastifyRequest, reply: FastifyReply, done: () => void): void {
    const context = contextOf(request)
    // Where the app has earlier hooks, this one runs twice.
    if (!Object.hasOwn(reply.raw, emitsInContext)) {
      emitIn(context, request.raw)
      emitIn(context, reply.raw)
    }
    databaseContexts.run(context, done)
  }

  // A timer of Fastify's belongs to no request either. And a hook may call `done` from a shared client's callback,
  // and so from within another request.
  function reenterDatabase(request: FastifyRequest, ...others: unknown[]): void {
    databaseContexts.run(contextOf(request), others.at(-1) as () => void)
  }

  const areSurrounded = [await surroundHooks(app, 'onRequest', enterDatabase)]
  for (const kind of laterHooks) areSurrounded.push(await surroundHooks(app, kind, reenterDatabase))
  if (areSurrounded.includes(false)) {
    // An earlier hook would find its models on the default database.
    warn(
      changedInternals(
        'Fastify',
        'the hooks that were added before the plugin',
        'models throw outside a request or withDatabase()',
      ),
    )
    const restoreDefault = withholdDefault()
    app.addHook('onClose', async () => restoreDefault())
  }

  app.addHook('onRoute', (route) => {
    const { handler } = route
    route.handler = named(handler.name, function (request, reply) {
      return databaseContexts.run(contextOf(request), () => handler.call(this, request, reply))
    })
    if (fixed || !(operationKey in (route.config ?? {}))) return
    // After authentication, so that the function can read the principal; before the body is read.
    const choose = async (request: FastifyRequest): Promise<void> => void (await contextOf(request).choose!())
    appendHook(route, 'onRequest', choose)
  })
}
