import type { FastifyRequest, preParsingHookHandler } from 'fastify'
import type { PlannedBody } from '../../../routing/inputs/inputs.js'
import { essenceOf, jsonType, matchingType } from '../../../routing/inputs/media-types.js'
import { unsupportedMediaType } from '../request-error.js'
import { bodyStream, closeAfterAnswer, tooLarge } from './body-stream.js'
import { encodingError } from './content-encoding.js'
import { hasContent } from './has-content.js'

/** Whether the action reads the body as a stream, while it arrives. */
export function isStreamed({ raw }: PlannedBody): boolean {
  return raw === 'stream' || raw === 'webStream'
}

/**
 * Whether a body is JSON and nothing else.
 * It then needs no hook: its scope has no other parser, so Fastify refuses the rest.
 */
export function isPlainJson({ mediaTypes, raw }: PlannedBody): boolean {
  if (raw || mediaTypes.length !== 1) return false
  return mediaTypes[0] === jsonType
}

/** For the message of a 415. */
export function expectedTypes({ mediaTypes }: PlannedBody): string {
  return mediaTypes.join(' or ')
}

/**
 * A `preParsing` hook that refuses a body by its headers, before any of it is read. It also puts the size limit on a
 * streamed body, which Fastify does not. It must run after the hooks that decompress a body.
 */
export function checkBodyHeaders(body: PlannedBody): preParsingHookHandler {
  const acceptsType = typeTest(body)
  return (request, reply, payload, done) => {
    const contentType = request.headers['content-type']
    if (contentType === undefined && !hasContent(request)) return done(null, payload)
    if (!acceptsType(contentType)) return done(unsupportedMediaType(expectedTypes(body)) as never)

    // A hook that decompresses the body, as @fastify/compress has one, gives a stream of its own.
    const isAsSent = payload === request.raw
    if (isAsSent && hasContent(request)) {
      const error = encodingError(request)
      if (error) return done(error as never)
    }
    if (!isStreamed(body)) return done(null, payload)

    const { bodyLimit } = request.routeOptions
    if (announcesMoreThan(request, bodyLimit)) {
      closeAfterAnswer(reply)
      return done(tooLarge(bodyLimit) as never)
    }
    done(null, bodyStream(payload, reply, bodyLimit))
  }
}

/** The test of whether a body may be sent with a Content-Type, or without one. */
function typeTest({ mediaTypes, raw, ofRequest }: PlannedBody): (contentType: string | undefined) => boolean {
  // The app's own parsers may read further types.
  if (ofRequest) return () => true
  // Content without a type counts as plain bytes.
  const takesUntyped = Boolean(raw && matchingType(mediaTypes, 'application/octet-stream'))
  return (contentType) => {
    if (contentType === undefined) return takesUntyped
    return Boolean(matchingType(mediaTypes, essenceOf(contentType)))
  }
}

/** False for a chunked body, which has no Content-Length. */
function announcesMoreThan({ headers }: FastifyRequest, limit: number): boolean {
  return Number(headers['content-length']) > limit
}
