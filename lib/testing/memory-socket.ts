import { Duplex } from 'node:stream'

/** Taken at import, so that a test's fake timers do not stop the connection. */
const onNextTurn = setImmediate

/** One end of a connection that never leaves the process. What is written to it comes out of its peer. */
export class MemorySocket extends Duplex {
  readonly remoteAddress = '127.0.0.1'
  readonly remoteFamily = 'IPv4'
  #peer!: MemorySocket
  /** Lets the peer write again, once this end has room. */
  #resumePeer: (() => void) | undefined
  #timer: NodeJS.Timeout | undefined

  static pair(): [MemorySocket, MemorySocket] {
    const one = new MemorySocket()
    const other = new MemorySocket()
    one.#peer = other
    other.#peer = one
    return [one, other]
  }

  override _read(): void {
    const resume = this.#resumePeer
    this.#resumePeer = undefined
    // Without a turn of the event loop, an endless stream would keep timers from firing.
    if (resume) onNextTurn(resume)
  }

  override _write(chunk: Buffer, _encoding: string, done: () => void): void {
    const peer = this.#peer
    this.#timer?.refresh()
    peer.#timer?.refresh()
    if (peer.destroyed || chunk.length === 0) return done()
    peer.#resumePeer = done
    peer.push(chunk)
  }

  override _final(done: () => void): void {
    this.#peer.push(null)
    done()
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    clearTimeout(this.#timer)
    this.#peer.push(null)
    this._read()
    done(error)
  }

  // The rest is what servers and plugins call on a `net.Socket`.

  setTimeout(milliseconds: number, onTimeout?: () => void): this {
    clearTimeout(this.#timer)
    this.#timer = milliseconds > 0 ? setTimeout(() => this.emit('timeout'), milliseconds) : undefined
    if (onTimeout) this.once('timeout', onTimeout)
    return this
  }

  setNoDelay(): this {
    return this
  }

  setKeepAlive(): this {
    return this
  }

  destroySoon(): void {
    this.end(() => this.destroy())
  }
}
