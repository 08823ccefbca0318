import type { FastifyBodyParser, FastifyInstance, FastifyRequest, preParsingHookHandler } from 'fastify'
import { withMessagesOf } from '../../with-messages-of.js'
import { jsonNull } from '../body-part.js'
import { RequestError } from '../request-error.js'
import { jsonReader } from '../text/json-reader.js'
import { stillEncodedError } from './content-encoding.js'
import { decodeBody } from './decode-body.js'
import { findJsonSyntaxError } from './find-json-syntax-error.js'
import { hasContent } from './has-content.js'

/**
 * The parser of an action's JSON body.
 * Fastify takes null for a missing body, so it gives `jsonNull` for JSON's own null.
 */
export function jsonParser(scope: FastifyInstance): FastifyBodyParser<Buffer> {
  const read = jsonReader(scope)
  return (request, bytes, done) => {
    let text = ''
    let body: unknown
    try {
      text = decodeBody(bytes, request.headers['content-type'])
      body = withMessagesOf(request, read, text)
    } catch (error) {
      return done(errorForClient(error, request, bytes, text))
    }
    done(null, body ?? jsonNull)
  }
}

function errorForClient(error: unknown, request: FastifyRequest, bytes: Buffer, text: string): RequestError {
  // A compressed body fails as bad text or bad JSON, neither of which would tell the client the cause.
  const encodingError = stillEncodedError(request, bytes)
  if (encodingError) return encodingError
  if (error instanceof RequestError) return error
  return invalidJson(text)
}

/**
 * The 400 for text that a JSON parser has refused.
 * If it has no syntax error, it has a key that could poison a prototype.
 */
export function invalidJson(text: string): RequestError {
  const cause = findJsonSyntaxError(text) ?? 'The keys __proto__ and constructor.prototype are not allowed'
  return new RequestError(400, 'Invalid JSON body', [{ path: [], text: cause }])
}

/**
 * A `preParsing` hook for a route that needs no body. Many clients send a content type with every request, and
 * Fastify would then parse the empty body and refuse it.
 */
export const ignoreEmptyBody: preParsingHookHandler = (request, _reply, payload, done) => {
  const hasTypeAlone = request.headers['content-type'] !== undefined && !hasContent(request)
  if (hasTypeAlone) delete request.raw.headers['content-type']
  done(null, payload)
}
