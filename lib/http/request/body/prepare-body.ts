import { finished, Readable } from 'node:stream'
import type { FastifyRequest, preParsingHookHandler } from 'fastify'
import { incompleteBody } from '../request-error.js'
import { emptyRequests, isUnannounced } from './has-content.js'

/**
 * The first `preParsing` hook of a route that may be sent a body. It lets the later ones, and Fastify's parsers, treat
 * a request alike under every protocol and version. `isStreamed` says that the action reads the body as it arrives.
 */
export function prepareBody(isStreamed: boolean): preParsingHookHandler {
  return (request, _reply, payload, done) => {
    if (request.server.version.startsWith('5.0.')) lowerMediaType(request)
    if (!isUnannounced(request)) return done(null, payload)
    const { headers } = request.raw
    const hasType = headers['content-type'] !== undefined
    // Such an action may answer before its client sends anything.
    if (isStreamed && hasType) return done(null, payload)

    whenFirstBytes(payload, (error, hasBytes) => {
      if (error) return done(incompleteBody(error) as never)
      if (!hasBytes) {
        emptyRequests.add(request)
        // A parser would wait for an end that has passed.
        return done(null, Readable.from([], { objectMode: false }))
      }
      // Without one of these headers, Fastify would skip the body in silence.
      if (!hasType) headers['transfer-encoding'] = 'chunked'
      done(null, payload)
    })
  }
}

/** Fastify 5.0 finds no parser for `Application/JSON`. A parameter, such as a boundary, keeps its case. */
function lowerMediaType({ raw: { headers } }: FastifyRequest): void {
  const contentType = headers['content-type']
  if (contentType) headers['content-type'] = contentType.replace(/^[^;]*/, (type) => type.toLowerCase())
}

/** Waits until a stream has bytes or has ended, and takes none of them. */
function whenFirstBytes(stream: Readable, then: (error: Error | undefined, hasBytes: boolean) => void): void {
  const stopWaiting = finished(stream, { writable: false }, (error) => end(error ?? undefined, false))
  stream.on('readable', onReadable)

  function onReadable(): void {
    if (stream.readableLength > 0) end(undefined, true)
    else stream.read()
  }

  function end(error: Error | undefined, hasBytes: boolean): void {
    stopWaiting()
    stream.off('readable', onReadable)
    // The stream only lets itself flow again a tick after its last `readable` listener has gone.
    process.nextTick(then, error, hasBytes)
  }
}
