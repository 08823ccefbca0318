import { Readable } from 'node:stream'
import { setImmediate as nextTurn } from 'node:timers/promises'
import type { FastifyReply } from 'fastify'

/** How much a generator that never waits may write before other requests get their turn. */
const turnLength = 16 * 1024

/** The body of a streamed answer. It holds one chunk at most, so the client sets the pace. */
export class Outlet extends Readable {
  #wake: (() => void) | undefined
  #written = 0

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

  /** Gives a promise if the next chunk has to wait. */
  write(chunk: string | Uint8Array): Promise<void> | undefined {
    this.#written += chunk.length + 1
    if (chunk.length > 0) this.push(chunk)
    return this.readableLength > 0 || this.#written > turnLength ? this.#rest() : undefined
  }

  async #rest(): Promise<void> {
    if (this.readableLength > 0 && !this.destroyed) await new Promise<void>((wake) => (this.#wake = wake))
    if (this.#written <= turnLength) return
    this.#written = 0
    await nextTurn()
  }

  /** Breaks the connection after what has been written, so that the client can tell this from the end. */
  breakOff(): void {
    const { raw } = this.reply
    if (raw.headersSent) raw.write('', () => this.#cut())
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

  #cut(): void {
    const { raw, request } = this.reply
    // Without an error, HTTP/2 would close the stream as if all were well.
    raw.destroy(request.raw.httpVersionMajor === 2 ? new Error('The stream was cut short') : undefined)
  }
}
