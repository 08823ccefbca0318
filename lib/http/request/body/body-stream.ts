import { finished, Readable } from 'node:stream'
import type { FastifyReply } from 'fastify'
import { RequestError } from '../request-error.js'

export const tooLarge = (limit: number): RequestError =>
  new RequestError(413, `Request body is too large: at most ${limit} bytes are accepted`)

/**
 * A body that is read only as fast as the action takes it. It ends with an error, and never early, if it is longer
 * than `limit` or its client leaves. Destroying it leaves the connection open for the answer.
 */
export function bodyStream(payload: Readable, reply: FastifyReply, limit: number): Readable {
  let size = 0
  let hasBegun = false
  const stream = new Readable({
    read() {
      if (!hasBegun) begin()
      payload.resume()
    },
    destroy(error, done) {
      // The rest is thrown away, so that the client gets to read the answer.
      if (!hasBegun) begin()
      payload.resume()
      done(error)
    },
  })

  function begin(): void {
    hasBegun = true
    payload.on('data', (chunk: Buffer | string) => {
      size += Buffer.byteLength(chunk)
      if (size > limit) overflow()
      else if (!stream.destroyed && !stream.push(chunk)) payload.pause()
    })
  }

  function overflow(): void {
    if (!reply.raw.headersSent) reply.header('connection', 'close')
    else if (stream.destroyed && reply.raw.writableFinished) reply.request.raw.destroy()
    fail(tooLarge(limit))
  }

  function fail(error: Error): void {
    if (stream.destroyed) return
    // With `pipe`, nothing hears of the error, and the action would wait for ever.
    const isUnheard = stream.listenerCount('error') === 1
    stream.destroy(error)
    if (isUnheard && !reply.sent) reply.send(error)
  }

  stream.on('error', () => {})
  finished(payload, { writable: false }, (error) => {
    if (!error) stream.push(null)
    else
      fail('statusCode' in error ? error : new RequestError(400, `The body is incomplete: ${error.message}`))
  })
  // Node throws away a body that nobody has begun to read, and what is left of it must not pass for the whole.
  reply.raw.once('finish', () => {
    if (!hasBegun) stream.destroy(new Error('The request was answered before its body was read'))
  })
  return stream
}
