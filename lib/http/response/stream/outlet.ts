import { Readable } from 'node:stream'
import { setImmediate as nextTurn } from 'node:timers/promises'
import type { FastifyReply } from 'fastify'

/** How much a generator that never waits may write before other requests get their turn. */
const turnLength = 16 * 1024

/** The body of a streamed answer. It holds next to nothing, so the client sets the pace. */
export class Outlet extends Readable {
  #wake: (() => void) | undefined
  #written = 0
  #text = ''

  constructor(private readonly reply: FastifyReply) {
    super({ highWaterMark: 0 })
  }

  override _read(): void {
    this.#wake?.()
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.#wake?.()
    done(error)
  }

  /** Gives a promise if the next chunk has to wait. Texts that come without a pause go out together. */
  write(chunk: string | Uint8Array): Promise<void> | undefined {
    this.#written += chunk.length + 1
    if (typeof chunk === 'string') {
      if (this.#text === '') process.nextTick(this.#flush)
      this.#text += chunk
    } else {
      this.#flush()
      if (chunk.length > 0) this.push(chunk)
    }
    return this.readableLength > 0 || this.#written > turnLength ? this.#rest() : undefined
  }

  /** A client that has yet to take something needs no sign of life. */
  writeIfIdle(text: string): void {
    if (this.readableLength === 0 && this.#text === '') this.push(text)
  }

  end(text = ''): void {
    this.#text += text
    this.#flush()
    this.push(null)
  }

  /** Breaks the connection after what has been written, so that the client can tell this from the end. */
  async breakOff(): Promise<void> {
    await this.#taken()
    const { raw } = this.reply
    if (raw.headersSent && !this.destroyed) raw.write('', () => this.#cut())
    else this.#cut()
  }

  /** Frees the connection for a server that is closing, whether or not the client has read everything. */
  hangUp(): void {
    const { raw, request } = this.reply
    setImmediate(() => {
      if (!raw.writableFinished) this.#cut()
      else if (request.raw.httpVersionMajor === 1) request.raw.socket.destroy?.()
    })
  }

  readonly #flush = (): void => {
    const text = this.#text
    this.#text = ''
    if (text !== '' && !this.destroyed) this.push(text)
  }

  async #taken(): Promise<void> {
    this.#flush()
    if (this.readableLength > 0 && !this.destroyed) await new Promise<void>((wake) => (this.#wake = wake))
  }

  async #rest(): Promise<void> {
    await this.#taken()
    if (this.#written <= turnLength) return
    this.#written = 0
    await nextTurn()
  }

  #cut(): void {
    const { raw, request } = this.reply
    // Without an error, HTTP/2 would close the stream as if all were well.
    raw.destroy(request.raw.httpVersionMajor === 2 ? new Error('The stream was cut short') : undefined)
  }
}
