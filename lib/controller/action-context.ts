import { AsyncLocalStorage } from 'node:async_hooks'
import type { FastifyReply, FastifyRequest } from 'fastify'
import { sharedByCopies } from '../copies/shared-by-copies.js'
import { dropInvalidHeaders } from './drop-invalid-headers.js'

type ReplyMethods = Record<string, ((...args: unknown[]) => unknown) | undefined>

/** One run of an action. */
export class ActionContext {
  /** The action has called `reply.send` or its like, which `reply.sent` only shows once all hooks have run. */
  hasSent = false
  /** The action has had the reply, and may have changed it. */
  hasReply = false
  /** The status that a hook set before the action ran, which stands in for the action's own. */
  givenStatus = 0
  /** The controller, if other requests use it too. */
  sharedController: object | undefined = undefined

  /** `sendsThrough` names the methods of the reply that answer some time after their call. */
  constructor(
    readonly request: FastifyRequest,
    readonly reply: FastifyReply,
    readonly sendsThrough: readonly string[] = [],
  ) {}

  /** The reply, for an action that may send on its own. */
  handOverReply(): FastifyReply {
    const { reply } = this
    if (this.hasReply) return reply
    this.hasReply = true
    const send = reply.send
    reply.send = (payload?: unknown): FastifyReply => {
      this.hasSent = true
      const headerError = dropInvalidHeaders(reply)
      return send.call(reply, payload instanceof Error ? payload : (headerError ?? payload))
    }
    for (const name of this.sendsThrough) this.#watch(reply as unknown as ReplyMethods, name)
    return reply
  }

  #watch(reply: ReplyMethods, name: string): void {
    const method = reply[name]
    if (typeof method !== 'function') return
    reply[name] = (...args) => {
      const result = method.apply(reply, args)
      this.hasSent = true
      return result
    }
  }
}

export const contextKey = Symbol.for('fastify-phalcon-openapi.context')
export const principalKey = Symbol.for('fastify-phalcon-openapi.principal')

export interface BoundController {
  [contextKey]?: ActionContext | undefined
}

const constructing = sharedByCopies<{ context?: ActionContext }>('constructing', () => ({}))

/** Lets the constructor and field initializers of a controller see their request. */
export function construct<Result>(context: ActionContext, make: () => Result): Result {
  constructing.context = context
  try {
    return make()
  } finally {
    constructing.context = undefined
  }
}

export function contextUnderConstruction(): ActionContext | undefined {
  return constructing.context
}

const sharedRuns = sharedByCopies(
  'sharedRuns',
  () => new AsyncLocalStorage<{ controller: object; context: ActionContext }>(),
)
const shared = sharedByCopies('sharedControllers', () => new WeakSet<object>())

/**
 * Runs an action on a controller from `createController`. A container may hand out one instance for all
 * requests, and then each must still see its own principal.
 */
export function runBound<Result>(
  controller: BoundController,
  context: ActionContext,
  run: () => Result,
): Result {
  if (!(contextKey in controller) || (controller[contextKey] ??= context) === context) return run()
  shared.add(controller)
  context.sharedController = controller
  return resume(context, run)
}

/** Runs more of an action's code, such as the body of its generator. */
export function resume<Result>(context: ActionContext, run: () => Result): Result {
  const controller = context.sharedController
  return controller ? sharedRuns.run({ controller, context }, run) : run()
}

export function contextOf(controller: BoundController): ActionContext {
  const run = sharedRuns.getStore()
  if (run?.controller === controller) return run.context
  const own = controller[contextKey]
  if (own && !(own.reply.sent && shared.has(controller))) return own
  throw new Error('This controller is not handling a request, so it has no request, reply, app or principal.')
}
