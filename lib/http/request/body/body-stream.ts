import { finished, Readable } from 'node:stream'
import type { FastifyReply } from 'fastify'
import { incompleteBody, RequestError } from '../request-error.js'

export function tooLarge(limit: number): RequestError {
  return new RequestError(413, `Request body is too large: at most ${limit} bytes are accepted`)
}

/** With a body half read, an HTTP/1.1 connection cannot be used again. HTTP/2 has no such header, and needs none. */
export function closeAfterAnswer(reply: FastifyReply): void {
  if (reply.request.raw.httpVersionMajor === 1) reply.header('connection', 'close')
}

/**
 * The stream that an action gets for a request's `payload`, which is read only as fast as the action takes it. If the
 * body is longer than `limit` or its client leaves, the stream fails, so that a part never passes for the whole.
 * Destroying it leaves the connection open for the answer.
 */
export function bodyStream(payload: Readable, reply: FastifyReply, limit: number): Readable {
  let size = 0
  let hasBegun = false
  const stream = new Readable({
    read: resumePayload,
    destroy(error, done) {
      // The rest is read and thrown away, since a client may not read the answer before it has sent everything.
      resumePayload()
      done(error)
    },
  })

  function resumePayload(): void {
    if (!hasBegun) payload.on('data', passOn)
    hasBegun = true
    payload.resume()
  }

  function passOn(chunk: Buffer | string): void {
    size += Buffer.byteLength(chunk)
    if (size > limit) return stopAtLimit()
    if (stream.destroyed) return
    const wantsMore = stream.push(chunk)
    if (!wantsMore) payload.pause()
  }

  /** The connection closes after the answer. If that has gone out and the client still sends, it closes at once. */
  function stopAtLimit(): void {
    if (!reply.raw.headersSent) closeAfterAnswer(reply)
    else if (stream.destroyed && reply.raw.writableFinished) reply.request.raw.destroy()
    fail(tooLarge(limit))
  }

  function fail(error: Error): void {
    if (stream.destroyed) return
    // An action that uses `pipe` adds no listener beside the one below. It would never hear of the error, nor answer.
    const isUnheard = stream.listenerCount('error') === 1
    stream.destroy(error)
    if (isUnheard && !reply.sent) reply.send(error)
  }

  // An error without a listener would end the process.
  stream.on('error', () => {})
  finished(payload, { writable: false }, (error) => {
    if (error) fail(incompleteBody(error))
    else stream.push(null)
  })
  // After the answer, Node throws away a body that nobody has begun to read.
  // A later reader must not take that for its end.
  reply.raw.once('finish', () => {
    if (!hasBegun) stream.destroy(new Error('The request was answered before its body was read'))
  })
  return stream
}
