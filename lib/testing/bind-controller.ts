import type { FastifyBaseLogger, FastifyInstance, FastifyReply, FastifyRequest } from 'fastify'
import {
  ActionContext,
  type BoundController,
  contextKey,
  principalKey,
} from '../controller/action-context.js'
import type { ApiController } from '../controller/api-controller.js'
import { RecordingReply } from './recording-reply.js'

/** What a controller sees in place of a request. */
export interface ControllerBinding<Principal = unknown> {
  /** `this.principal` */
  principal?: Principal
  /** Members of `this.request`. Without them, it has no headers, params or query, and a silent `log`. */
  request?: Partial<FastifyRequest>
  /** Members of `this.reply`. Without them, it only records its status and headers. */
  reply?: Partial<FastifyReply>
  /** `this.app`, or the members of it that the controller uses. */
  app?: Partial<FastifyInstance>
}

class TestContext extends ActionContext {
  /** Nothing has to know whether the action has sent, so a test's own `send` stays as it is. */
  override handOverReply(): FastifyReply {
    return this.reply
  }
}

const ignore = (): void => {}
const silentLog: FastifyBaseLogger = {
  level: 'silent',
  trace: ignore,
  debug: ignore,
  info: ignore,
  warn: ignore,
  error: ignore,
  fatal: ignore,
  silent: ignore,
  child: () => silentLog,
}

/**
 * Lets a test call the actions of one `ApiController` with no app. Nothing is validated, guarded or filtered.
 *
 * @example
 * const orders = bindController(new OrderController(), { principal: kim })
 */
export function bindController<Controller extends ApiController<any>>(
  controller: Controller,
  binding: ControllerBinding<Controller['principal']> = {},
): Controller {
  // ApiController's constructor sets this key, in every copy of the package.
  if (!(contextKey in Object(controller))) {
    throw new TypeError(
      'bindController takes an instance of a class that extends ApiController. Any other controller needs no binding.',
    )
  }
  const { principal, app } = binding
  const request = {
    headers: {},
    params: {},
    query: {},
    log: silentLog,
    signal: new AbortController().signal,
    get server() {
      if (app) return app
      throw new Error('This controller uses `this.app`. Pass `app` to bindController.')
    },
    [principalKey]: principal,
  }
  // Descriptors keep the getters of both sides.
  Object.defineProperties(request, Object.getOwnPropertyDescriptors(binding.request ?? {}))
  const headers = Object.entries(request.headers).map(([name, value]) => [name.toLowerCase(), value])
  Object.defineProperty(request, 'headers', { value: Object.fromEntries(headers) })
  const reply = Object.assign(new RecordingReply(), { request, log: request.log }, binding.reply)
  const bound = controller as BoundController
  bound[contextKey] = new TestContext(request as object as FastifyRequest, reply as object as FastifyReply)
  return controller
}
