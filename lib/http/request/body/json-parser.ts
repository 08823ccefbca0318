import type { FastifyBodyParser, FastifyInstance, FastifyRequest, preParsingHookHandler } from 'fastify'
import secureJson from 'secure-json-parse'
import { checkDepth } from './check-depth.js'
import { stillEncodedError } from './content-encoding.js'
import { decodeBody } from './decode-body.js'
import { findJsonSyntaxError } from './find-json-syntax-error.js'
import { RequestError } from '../request-error.js'
import { jsonNull } from '../request-parts.js'

/** Parses JSON with the host's own settings against prototype poisoning. */
export function jsonReader({ initialConfig }: FastifyInstance): (text: string) => unknown {
  const options = {
    protoAction: initialConfig.onProtoPoisoning ?? 'error',
    constructorAction: initialConfig.onConstructorPoisoning ?? 'error',
  }
  // Looking for these is quicker than the library's own search, and most bodies have none.
  const isSuspect = (text: string): boolean =>
    text.includes('\\u') || text.includes('__proto__') || text.includes('constructor')
  return (text) => {
    checkDepth(text)
    return isSuspect(text) ? secureJson.parse(text, options) : JSON.parse(text)
  }
}

/** A body's JSON. Fastify takes null for a missing body, so JSON's own null is `jsonNull`. */
export function jsonParser(scope: FastifyInstance): FastifyBodyParser<Buffer> {
  const read = jsonReader(scope)
  return (request, bytes, done) => {
    let text = ''
    let body: unknown
    try {
      body = read((text = decodeBody(bytes, request.headers['content-type'])))
    } catch (error) {
      return done(
        stillEncodedError(request, bytes) ?? (error instanceof RequestError ? error : invalidJson(text)),
      )
    }
    done(null, body ?? jsonNull)
  }
}

/** JSON that is well formed has been refused for a key that could poison a prototype. */
export function invalidJson(text: string): RequestError {
  const cause = findJsonSyntaxError(text) ?? 'The keys __proto__ and constructor.prototype are not allowed'
  return new RequestError(400, 'Invalid JSON body', [{ path: [], text: cause }])
}

export function hasContent({ headers }: FastifyRequest): boolean {
  return headers['transfer-encoding'] !== undefined || (headers['content-length'] ?? '0') !== '0'
}

/** Many clients send a content type with every request. Where no body is needed, an empty one is none. */
export const ignoreEmptyBody: preParsingHookHandler = (request, _reply, payload, done) => {
  if (request.headers['content-type'] !== undefined && !hasContent(request))
    delete request.raw.headers['content-type']
  done(null, payload)
}
