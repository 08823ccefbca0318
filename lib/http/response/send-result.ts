import type { FastifyReply } from 'fastify'
import { type JsonWriter, jsonWriterOf } from '../../codec/output/json-writer.js'
import type { ActionContext } from '../../controller/action-context.js'
import { type ErrorBody, JsonResponse } from '../../controller/json-response.js'
import type { Settings } from '../../options/settings.js'
import type { Operation } from '../../routing/operation.js'
import { isJsonType } from '../../routing/outputs/media-types.js'
import { hasItems, hasNoContent, type PlannedResponse } from '../../routing/outputs/outputs.js'
import { contentTypeOf } from './content-type-of.js'
import { serverError } from './server-error.js'
import { releaseStream } from './release-stream.js'
import { isBinary, sendBinary, sendHeadersOnly } from './send-bytes.js'
import { isWebResponse, sendWebResponse } from './send-web-response.js'
import { plannedStatus } from './planned-status.js'
import { sendReturnedError } from './send-returned-error.js'
import { serializeAs } from './serialize-as.js'
import { ItemStream } from './stream/item-stream.js'
import { toPage } from './to-page.js'

const notFound = new JsonResponse<ErrorBody, number>({ message: 'Not Found' }, 404, true)
const jsonType = 'application/json; charset=utf-8'

/** Turns what the actions of one operation give into their answers. */
export class ResultSender {
  readonly #serializers: Record<number, JsonWriter> = {}
  readonly #hasItems: boolean

  constructor(
    readonly operation: Operation,
    readonly settings: Settings,
  ) {
    this.#hasItems = hasItems(operation)
  }

  /** For `reply.serializer`, so that an object is filtered however it is sent, and after `preSerialization` hooks. */
  serialize(context: ActionContext, payload: unknown): string {
    const { reply } = context
    if (typeof payload === 'string') {
      labelAsJson(reply, true)
      return payload
    }
    if (hasNoContent(reply.statusCode)) return ''
    if (!context.hasReply || !reply.request.is404) return this.#toJson(context, payload)
    // After `reply.callNotFound()`, the answer is the app's own.
    labelAsJson(reply, true)
    return reply.serializer(null as never).serialize(payload) as string
  }

  /** For a typed stream it gives a promise, which settles once the answer has begun or cannot. */
  send(context: ActionContext, result: unknown): Promise<void> | void {
    const { reply } = context
    if (context.hasSent || result === reply || reply.sent) return
    const { operation } = this
    if (result instanceof JsonResponse) {
      if (result.headers) setHeaders(context.handOverReply(), result.headers)
      if (result.isError) return sendReturnedError(reply, result, operation, this.settings)
      if (result.status) reply.code(result.status)
      return this.#sendBody(context, result.body)
    }
    if (result instanceof Error) throw result
    if (result === undefined && this.#isMeantToBeEmpty(reply.statusCode)) return sendEmpty(reply)
    if (operation.emptyIsNotFound && (result === null || (result === undefined && !operation.mayBeVoid))) {
      return sendReturnedError(reply, notFound, operation, this.settings)
    }
    return this.#sendBody(context, result)
  }

  #isMeantToBeEmpty(status: number): boolean {
    return status !== this.operation.status && this.operation.responses.get(status)?.mayBeEmpty === true
  }

  #sendBody(context: ActionContext, result: unknown): Promise<void> | void {
    const { request, reply } = context
    const { operation } = this
    const status = plannedStatus(context, operation)
    const response = operation.responses.get(status)
    const isObject = typeof result === 'object' && result !== null
    if (isObject && isWebResponse(result)) return sendWebResponse(reply, result)
    if (isObject && this.#hasItems && isItemSource(result, response))
      return new ItemStream(context, result, this).start()
    if (hasNoContent(reply.statusCode) || hasNoContent(status)) {
      releaseStream(result)
      return sendEmpty(reply)
    }
    if (result === undefined && (!response?.json || operation.mayBeVoid)) return sendEmpty(reply)
    if (isObject && isBinary(result)) return sendBinary(reply, result, response)
    if (typeof result === 'string' && isPlainText(reply, response)) return void reply.send(result)
    if (isObject && response?.json?.kind === 'unknown' && Symbol.asyncIterator in result) {
      throw serverError(
        `${operation.name} returned an async iterable that its type does not show. Declare it as AsyncIterable<Item>.`,
      )
    }
    const body =
      operation.dataField && status === operation.status
        ? toPage(result ?? null, operation, request)
        : (result ?? null)
    // Fastify would send a string as plain text.
    reply.send(typeof body === 'string' ? this.#toJson(context, body) : body)
  }

  #toJson(context: ActionContext, payload: unknown): string {
    const status = plannedStatus(context, this.operation)
    const serialize = (this.#serializers[status] ??= this.#serializerFor(status))
    const text = serializeAs(this.operation, context.request, serialize, payload)
    labelAsJson(context.reply, context.hasReply)
    return text
  }

  #serializerFor(status: number): JsonWriter {
    const { name, responses } = this.operation
    const shape = responses.get(status)?.json
    if (shape) return jsonWriterOf(shape)
    throw serverError(
      `${name} answered ${status} with JSON that is not documented. Add @ApiResponse(${status}, Class).`,
    )
  }
}

/** A 204 and a 304 state no length. Any other empty answer has the length 0. */
function sendEmpty(reply: FastifyReply): void {
  if (reply.statusCode === 204 || reply.statusCode === 304) sendHeadersOnly(reply)
  else reply.send()
}

function setHeaders(reply: FastifyReply, headers: object): void {
  for (const [name, value] of Object.entries(headers)) if (value !== undefined) reply.header(name, value)
}

/** A JSON type that is already set stays. So does any other, if `mayBeChosen` by the action. */
function labelAsJson(reply: FastifyReply, mayBeChosen: boolean): void {
  const type = contentTypeOf(reply)
  if (type && isJsonType(type)) reply.type(/;\s*charset=/i.test(type) ? type : `${type}; charset=utf-8`)
  else if (!type || !mayBeChosen) reply.type(jsonType)
}

function isPlainText(reply: FastifyReply, response: PlannedResponse | undefined): boolean {
  const type = contentTypeOf(reply)
  if (type) return !isJsonType(type) || (response?.binary !== undefined && !response.json)
  return response?.isText === true
}

/** Node's and the web's streams are async iterables too, but most of them carry bytes. */
function isItemSource(value: object, response: PlannedResponse | undefined): value is AsyncIterable<unknown> {
  if (!(Symbol.asyncIterator in value)) return false
  const hasObjects = (value as { readableObjectMode?: boolean }).readableObjectMode === true
  const isBytesToo = response?.binary !== undefined
  return !isBinary(value) || !isBytesToo || (hasObjects && response?.items !== undefined)
}
