import type { EventEmitter } from 'node:events'
import type { FastifyInstance, FastifyRequest } from 'fastify'
import { loadRequestContext } from '../model/connection/load-request-context.js'
import type { DatabaseContext } from '../model/connection/request-context.js'
import { defaultDriver } from '../model/drivers/default-driver.js'
import type { Settings } from '../options/settings.js'
import { operationKey } from '../routing/operation.js'
import { addFirstHook } from './add-first-hook.js'

const LATER_HOOKS = ['preValidation', 'preHandler', 'onResponse'] as const
const LATER_HOOKS_WITH_PAYLOAD = ['preParsing', 'preSerialization', 'onSend', 'onError'] as const

/** Runs each request of the app, with its hooks and streams, on the database that the option `database` gives it. */
export async function provideDatabase(app: FastifyInstance, settings: Settings): Promise<void> {
  const { database, warn } = settings
  if (!database) {
    if (settings.strict && defaultDriver.warning) warn(defaultDriver.warning)
    return
  }
  const { databaseContexts, fixedContext, lazyContext } = await loadRequestContext()
  const fixed = typeof database === 'function' ? undefined : fixedContext(database, warn)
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
  }

  // An earlier hook would otherwise find its models on the default database.
  await addFirstHook(app, (request, reply, done) => {
    const context = contextOf(request)
    emitIn(context, request.raw)
    emitIn(context, reply.raw)
    databaseContexts.run(context, done)
  })

  // A hook may call `done` from a shared client's callback, and so from within another request.
  for (const name of LATER_HOOKS)
    app.addHook(name as 'preHandler', (request, _reply, done) =>
      databaseContexts.run(contextOf(request), done),
    )
  for (const name of LATER_HOOKS_WITH_PAYLOAD)
    app.addHook(name as 'onSend', (request, _reply, _payload, done) =>
      databaseContexts.run(contextOf(request), done),
    )

  app.addHook('onRoute', (route) => {
    const { handler } = route
    route.handler = function (request, reply) {
      return databaseContexts.run(contextOf(request), () => handler.call(this, request, reply))
    }
    if (fixed || !(operationKey in (route.config ?? {}))) return
    // After authentication, so that the function can read the principal; before the body is read.
    const choose = async (request: FastifyRequest): Promise<void> => void (await contextOf(request).choose!())
    route.onRequest = [route.onRequest ?? [], choose].flat()
  })
}
