import type { preParsingHookHandler } from 'fastify'
import type { PlannedBody } from '../../../routing/inputs/inputs.js'
import { essenceOf, jsonType, matchingType } from '../../../routing/inputs/media-types.js'
import { unsupportedMediaType } from '../request-error.js'
import { bodyStream, tooLarge } from './body-stream.js'
import { encodingError } from './content-encoding.js'
import { hasContent } from './json-parser.js'

export function isStreamed({ raw }: PlannedBody): boolean {
  return raw === 'stream' || raw === 'webStream'
}

/** Such a body needs no hook: its scope has a parser for JSON alone, which finds all that is wrong. */
export function isPlainJson({ mediaTypes, raw }: PlannedBody): boolean {
  return !raw && mediaTypes.length === 1 && mediaTypes[0] === jsonType
}

export function expectedTypes({ mediaTypes }: PlannedBody): string {
  return mediaTypes.join(' or ')
}

/** Refuses a body by its headers, before any of it is read. It must come after the hooks that inflate one. */
export function admitBody(body: PlannedBody): preParsingHookHandler {
  const takesUntyped = body.raw && matchingType(body.mediaTypes, 'application/octet-stream')
  return (request, reply, payload, done) => {
    const { 'content-type': contentType, 'content-length': length } = request.headers
    if (contentType === undefined && !hasContent(request)) return done(null, payload)
    const isAccepted =
      contentType === undefined ? takesUntyped : matchingType(body.mediaTypes, essenceOf(contentType))
    if (!isAccepted && !body.ofRequest) return done(unsupportedMediaType(expectedTypes(body)) as never)
    const refusal = payload === request.raw && hasContent(request) && encodingError(request)
    if (refusal) return done(refusal as never)
    if (!isStreamed(body)) return done(null, payload)

    const { bodyLimit } = request.routeOptions
    if (!(Number(length) > bodyLimit)) return done(null, bodyStream(payload, reply, bodyLimit))
    reply.header('connection', 'close')
    done(tooLarge(bodyLimit) as never)
  }
}
