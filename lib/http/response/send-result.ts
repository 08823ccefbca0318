import { Blob } from 'node:buffer'
import { Readable } from 'node:stream'
import type { FastifyReply } from 'fastify'
import { Contradiction } from '../../codec/output/contradiction.js'
import { compileSerializer } from '../../codec/output/serializer.js'
import type { ActionContext } from '../../controller/action-context.js'
import { type ErrorBody, JsonResponse } from '../../controller/json-response.js'
import type { Settings } from '../../options/settings.js'
import type { Operation } from '../../routing/operation.js'
import type { Response } from '../../routing/outputs/outputs.js'
import { hasNoContent } from '../../routing/outputs/plan-outputs.js'
import type { Shape } from '../../schema/shape/shape.js'
import { sendRefusal } from './send-refusal.js'
import { toPage } from './to-page.js'

type Serializer = (value: unknown) => string

const serializers = new WeakMap<Shape, Serializer>()
const notFound = new JsonResponse<ErrorBody, number>({ message: 'Not Found' }, 404, true)
const jsonType = 'application/json; charset=utf-8'

function isBinary(value: object): boolean {
  const { pipe, getReader } = value as { pipe?: unknown; getReader?: unknown }
  return (
    typeof pipe === 'function' ||
    typeof getReader === 'function' ||
    value instanceof Uint8Array ||
    value instanceof Blob
  )
}

/** Turns what the actions of one operation give into their answers. */
export class ResultSender {
  readonly #serializers: Record<number, Serializer> = {}

  constructor(
    readonly operation: Operation,
    readonly settings: Settings,
  ) {}

  /** For `reply.serializer`, so that an object is filtered however it is sent, and after `preSerialization` hooks. */
  serialize(context: ActionContext, payload: unknown): string {
    const { reply } = context
    if (typeof payload === 'string') return payload
    if (hasNoContent(reply.statusCode)) return ''
    // After `reply.callNotFound()`, the answer is the app's own.
    if (context.hasReply && reply.request.is404) return JSON.stringify(payload)
    return this.#toJson(context, payload)
  }

  send(context: ActionContext, result: unknown): void {
    const { reply } = context
    if (context.hasSent || result === reply || reply.sent) return
    const { operation } = this
    if (result instanceof JsonResponse) {
      if (result.isError) return sendRefusal(reply, result, operation, this.settings)
      if (result.status) reply.code(result.status)
      return this.#sendBody(context, result.body)
    }
    if (result instanceof Error) throw result
    if (operation.emptyIsNotFound && (result === null || (result === undefined && !operation.mayBeVoid))) {
      return sendRefusal(reply, notFound, operation, this.settings)
    }
    this.#sendBody(context, result)
  }

  #sendBody(context: ActionContext, result: unknown): void {
    const { request, reply } = context
    const { operation } = this
    const status = reply.statusCode
    const response = operation.responses.get(status)
    if (hasNoContent(status) || (result === undefined && (!response?.json || operation.mayBeVoid)))
      return void reply.send()
    if (typeof result === 'object' && result !== null && isBinary(result))
      return sendBinary(reply, result, response)
    if (typeof result === 'string' && response?.binary) return void reply.send(result)
    const body =
      operation.dataField && status === operation.status
        ? toPage(result ?? null, operation, request)
        : (result ?? null)
    // Fastify would send a string as plain text.
    reply.send(typeof body === 'string' ? this.#toJson(context, body) : body)
  }

  #toJson({ reply, hasReply }: ActionContext, payload: unknown): string {
    const serialize = (this.#serializers[reply.statusCode] ??= this.#serializerFor(reply.statusCode))
    try {
      const text = serialize(payload)
      if (!hasReply || !reply.hasHeader('content-type')) reply.header('content-type', jsonType)
      return text
    } catch (error) {
      throw error instanceof Contradiction ? error.toError(this.operation.name) : error
    }
  }

  #serializerFor(status: number): Serializer {
    const { name, responses } = this.operation
    const shape = responses.get(status)?.json
    if (!shape)
      throw new Error(
        `${name} answered ${status} with JSON that is not documented. Add @ApiResponse(${status}, Class).`,
      )
    if (!serializers.has(shape)) serializers.set(shape, compileSerializer(shape))
    return serializers.get(shape)!
  }
}

function sendBinary(reply: FastifyReply, body: object, response: Response | undefined): void {
  const ownType = body instanceof Blob && body.type
  if (!reply.hasHeader('content-type'))
    reply.type(ownType || (response?.binary?.[0] ?? 'application/octet-stream'))
  reply.send(body instanceof Blob ? Readable.fromWeb(body.stream()) : body)
}
