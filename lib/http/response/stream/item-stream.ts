import { AsyncResource } from 'node:async_hooks'
import { type JsonWriter, jsonWriterOf } from '../../../codec/output/json-writer.js'
import { type ActionContext, resume } from '../../../controller/action-context.js'
import { HttpError } from '../../../controller/http-error.js'
import { JsonResponse } from '../../../controller/json-response.js'
import type { Settings } from '../../../options/settings.js'
import type { Operation } from '../../../routing/operation.js'
import { hasNoContent } from '../../../routing/outputs/outputs.js'
import { logError } from '../../errors/log-error.js'
import { serverError } from '../server-error.js'
import { plannedStatus } from '../planned-status.js'
import { errorText } from '../send-returned-error.js'
import { serializeAs } from '../serialize-as.js'
import { chooseFraming, frames, type Framing, labelStream } from './framing.js'
import { iteratorOf } from './iterator-of.js'
import { openStreams } from './open-streams.js'
import { Outlet } from './outlet.js'
import { isClosed } from './provide-signal.js'

const idleTime = 15_000

interface Sender {
  operation: Operation
  settings: Settings
  send(context: ActionContext, result: unknown): unknown
}

const isRaw = (item: unknown): item is string | Uint8Array =>
  typeof item === 'string' || item instanceof Uint8Array

const isErrorResult = (value: unknown): value is Error | JsonResponse<{ message: string }, number> =>
  value instanceof Error || (value instanceof JsonResponse && value.isError)

/** Sends an action's items. Nothing goes out before the first, so that an early error is an ordinary answer. */
export class ItemStream {
  readonly #iterator: AsyncIterator<unknown>
  #outlet: Outlet | undefined
  #framing: Framing = 'lines'
  #serialize: JsonWriter | undefined
  #timer: NodeJS.Timeout | undefined
  #isOver = false
  #begin!: { resolve(): void; reject(error: unknown): void }
  #endIterator!: () => void

  constructor(
    private readonly context: ActionContext,
    items: AsyncIterable<unknown>,
    private readonly sender: Sender,
  ) {
    this.#iterator = iteratorOf(items)
  }

  /** Settles once the answer has begun, or rejects with the error to send in its place. */
  start(): Promise<void> {
    const { reply } = this.context
    const begun = new Promise<void>((resolve, reject) => (this.#begin = { resolve, reject }))
    resume(this.context, () => {
      // A generator's `finally` sees the same request as the rest of it.
      this.#endIterator = AsyncResource.bind(() => void this.#return())
      const streams = openStreams(this.sender.settings)
      if (isClosed(reply)) return this.#stop()
      if (streams.isClosing) return this.shutDown()
      streams.all.add(this)
      reply.raw.once('close', () => {
        streams.all.delete(this)
        this.#stop()
      })
      this.#timer = setInterval(() => this.#keepAlive(), idleTime)
      this.#pump().catch((error: unknown) => this.#fail(error))
    })
    return begun
  }

  /** Ends the stream because the app is closing. */
  shutDown(): void {
    const { request, reply } = this.context
    const error = new HttpError(503, 'Service Unavailable')
    if (this.#outlet) {
      if (this.#framing === 'events' && !this.#isOver) this.#endWithEvent(error)
      this.#outlet.hangUp()
    } else if (!this.#isOver) {
      if (request.raw.httpVersionMajor === 1) reply.header('connection', 'close')
      this.#begin.reject(error)
    }
    this.#stop()
  }

  async #pump(): Promise<void> {
    while (!this.#isOver) {
      const { done, value } = await this.#iterator.next()
      if (this.#isOver) return
      if (done) return this.#finish(value)
      if (!this.#outlet && !this.#prepare(isRaw(value))) return
      const chunk = this.#frame(value)
      const pause = (this.#outlet ?? this.#open()).write(chunk)
      this.#timer?.refresh()
      if (pause) await pause
    }
  }

  /** Chooses the framing. False if the answer has no room for items, which ends the stream. */
  #prepare(mayBeRaw: boolean): boolean {
    const { request, reply, hasSent } = this.context
    this.#framing = chooseFraming(reply, mayBeRaw)
    const isAnswered = hasSent || reply.sent
    if (!isAnswered) {
      if (hasNoContent(reply.statusCode)) reply.send()
      else if (request.method === 'HEAD') this.#open().end()
      else return true
    }
    this.#stop()
    return false
  }

  #open(): Outlet {
    const { reply } = this.context
    const outlet = new Outlet(reply)
    labelStream(reply, this.#framing)
    reply.send(outlet)
    this.#outlet = outlet.once('close', () => this.#stop())
    if (this.#framing !== 'events') this.#stopTimer()
    this.#begin.resolve()
    return outlet
  }

  #frame(item: unknown): string | Uint8Array {
    const { name, responses } = this.sender.operation
    if (this.#framing === 'raw') {
      if (isRaw(item)) return item
      throw serverError(`${name} streams text or bytes, but then gave an item that is neither.`)
    }
    if (!this.#serialize) {
      const statusCode = plannedStatus(this.context, this.sender.operation)
      const shape = responses.get(statusCode)?.items
      if (!shape) throw serverError(`${name} answered ${statusCode} with a stream that is not documented.`)
      this.#serialize = jsonWriterOf(shape)
    }
    const json = serializeAs(this.sender.operation, this.context.request, this.#serialize, item ?? null)
    return frames[this.#framing](json)
  }

  /** A proxy closes a connection that stays silent, even before the first item. */
  #keepAlive(): void {
    try {
      if (!this.#outlet && chooseFraming(this.context.reply, true) !== 'events') return
      if (!this.#outlet && !this.#prepare(true)) return
      const outlet = this.#outlet ?? this.#open()
      outlet.writeIfIdle(frames.comment)
    } catch (error) {
      this.#fail(error)
    }
  }

  /** `result` is what the generator returned. */
  #finish(result: unknown): void {
    if (isErrorResult(result) && this.#outlet)
      throw result instanceof Error ? result : new HttpError(result.status, result.body.message)
    if (isErrorResult(result)) this.sender.send(this.context, result)
    else if (this.#outlet || this.#prepare(true)) (this.#outlet ?? this.#open()).end()
    this.#release()
  }

  #fail(error: unknown): void {
    if (this.#isOver) return this.#logUnlessAborted(error)
    if (!this.#outlet) this.#begin.reject(error)
    else {
      logError(this.context.request, error)
      if (this.#framing === 'events') this.#endWithEvent(error)
      else void this.#outlet.breakOff()
    }
    this.#stop()
  }

  #endWithEvent(error: unknown): void {
    const { operation, settings } = this.sender
    this.#outlet!.end(frames.error(errorText(error, this.context.request, operation, settings)))
  }

  /** Ends a generator that has not come to its own end. */
  #stop(): void {
    if (this.#isOver) return
    this.#release()
    this.#endIterator()
  }

  #release(): void {
    this.#isOver = true
    this.#stopTimer()
    this.#begin.resolve()
  }

  #stopTimer(): void {
    clearInterval(this.#timer)
    this.#timer = undefined
  }

  async #return(): Promise<void> {
    try {
      await this.#iterator.return?.()
    } catch (error) {
      this.#logUnlessAborted(error)
    }
  }

  /** A generator that waits with `request.signal` is woken by an AbortError when its client leaves. */
  #logUnlessAborted(error: unknown): void {
    if ((error as Error | undefined)?.name !== 'AbortError') logError(this.context.request, error)
  }
}
