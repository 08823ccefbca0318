const END_OF_HEAD = Buffer.from('\r\n\r\n')
const CONTENT_LENGTH = /\r\ncontent-length: *(\d+)/i
const NOTHING = Buffer.alloc(0)

/** Counts the HTTP responses on one connection. It skips their bodies, to stay far cheaper than any server. */
export class ResponseReader {
  readonly #statusLine: string
  #partialHead: Buffer = NOTHING
  #bodyBytesLeft = 0

  constructor(status: number) {
    this.#statusLine = `HTTP/1.1 ${status} `
  }

  /** Returns how many responses this chunk completed. Throws on one with another status. */
  read(chunk: Buffer): number {
    const data = this.#partialHead.length > 0 ? Buffer.concat([this.#partialHead, chunk]) : chunk
    this.#partialHead = NOTHING
    let completed = 0
    let offset = 0
    while (offset < data.length) {
      if (this.#bodyBytesLeft === 0) {
        const end = data.indexOf(END_OF_HEAD, offset)
        if (end === -1) {
          this.#partialHead = data.subarray(offset)
          break
        }
        this.#bodyBytesLeft = this.#bodyLength(data.toString('latin1', offset, end))
        offset = end + END_OF_HEAD.length
      }
      const skipped = Math.min(this.#bodyBytesLeft, data.length - offset)
      offset += skipped
      this.#bodyBytesLeft -= skipped
      if (this.#bodyBytesLeft === 0) completed++
    }
    return completed
  }

  #bodyLength(head: string): number {
    const length = CONTENT_LENGTH.exec(head)
    if (length && head.startsWith(this.#statusLine)) return Number(length[1])
    throw new Error(`Expected ${this.#statusLine}with a content-length, but got:\n${head}`)
  }
}
