import type { FastifyReply, FastifyRequest } from 'fastify'
import { ActionContext, construct, runBound } from '../controller/action-context.js'
import type { Settings } from '../options/settings.js'
import type { Operation } from '../routing/operation.js'
import { hasItems } from '../routing/outputs/outputs.js'
import { dropSuccessHeadersAtNotFound } from './errors/drop-success-headers.js'
import { named } from './named.js'
import { argumentReader } from './request/read-arguments.js'
import { isAnswering } from './response/is-answering.js'
import { ResultSender } from './response/send-result.js'
import { provideSignal } from './response/stream/provide-signal.js'

type Controller = Record<string, (...args: unknown[]) => unknown>

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function'
}

/** The route handler, named after its action for traces and stacks. It stays synchronous for as long as the action does. */
export function actionHandler(
  operation: Operation,
  settings: Settings,
): (request: FastifyRequest, reply: FastifyReply) => unknown {
  const { controller: Class, action, status, sendsItself, sendsThrough } = operation
  const { createController } = settings
  const streams = hasItems(operation)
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

  const finish = (context: ActionContext, value: unknown): unknown => {
    const { reply } = context
    const leavesItToTheAction = value === undefined && (sendsItself || isAnswering(context))
    const starting = leavesItToTheAction ? undefined : sender.send(context, value)
    return starting ? starting.then(() => untilSent(reply)) : untilSent(reply)
  }

  return named(operation.name, (request, reply) => {
    const context = new ActionContext(request, reply, sendsThrough)
    // Unlike `reply.code`, this leaves `reply.redirect` its own default.
    if (reply.raw.statusCode === 200) reply.raw.statusCode = status
    else context.givenStatus = reply.raw.statusCode
    reply.serializer((payload: unknown) => sender.serialize(context, payload))
    if (sendsThrough.length > 0) dropSuccessHeadersAtNotFound(reply)
    if (streams) provideSignal(request, reply)
    const result = run(context)
    if (result === reply) return untilSent(reply)
    if (!isThenable(result)) return finish(context, result)
    return Promise.resolve(result).then((value) => finish(context, value))
  })
}

/**
 * What the handler returns, so that Fastify waits until the reply is sent, and does not send a second answer.
 * The reply itself would not do. Its `then` returns nothing, so a tracer that chains on it would not wait.
 */
function untilSent(reply: FastifyReply): Promise<unknown> | undefined {
  return reply.raw.headersSent || reply.sent ? undefined : Promise.resolve(reply)
}
