import type { FastifyReply, FastifyRequest } from 'fastify'
import { ActionContext, construct, runBound } from '../controller/action-context.js'
import type { Settings } from '../options/settings.js'
import type { Operation } from '../routing/operation.js'
import { argumentReader } from './request/read-arguments.js'
import { ResultSender } from './response/send-result.js'

type Controller = Record<string, (...args: unknown[]) => unknown>

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function'
}

/** The route handler. It stays synchronous for as long as the action does. */
export function actionHandler(
  operation: Operation,
  settings: Settings,
): (request: FastifyRequest, reply: FastifyReply) => unknown {
  const { controller: Class, action, status, sendsItself } = operation
  const { createController } = settings
  const readers = operation.args.map(argumentReader)
  const sender = new ResultSender(operation, settings)

  const call = (controller: object, context: ActionContext): unknown =>
    (controller as Controller)[action]!(...readers.map((read) => read(context)))

  const callInjected = (controller: object, context: ActionContext): unknown => {
    if (typeof (controller as Controller | undefined)?.[action] !== 'function') {
      throw new TypeError(`createController must return an instance of ${Class.name}`)
    }
    return runBound(controller, context, () => call(controller, context))
  }

  const run = (context: ActionContext): unknown => {
    if (!createController)
      return call(
        construct(context, () => new Class()),
        context,
      )
    const made = construct(context, () => createController(Class, context.request))
    return isThenable(made)
      ? made.then((controller) => callInjected(controller as object, context))
      : callInjected(made, context)
  }

  return (request, reply) => {
    const context = new ActionContext(request, reply)
    // Unlike `reply.code`, this leaves `reply.redirect` its own default.
    reply.raw.statusCode = status
    reply.serializer((payload: unknown) => sender.serialize(context, payload))
    const result = run(context)
    if (result === reply || (result === undefined && sendsItself)) return undefined
    if (!isThenable(result)) return sender.send(context, result)
    // A reply is a thenable, so Fastify waits for it rather than sending a second answer.
    return Promise.resolve(result).then((value) => {
      if (value !== undefined || !sendsItself) sender.send(context, value)
      return reply.sent ? undefined : reply
    })
  }
}
