import type { FastifyInstance, FastifyRequest, preParsingHookHandler } from 'fastify'
import secureJson from 'secure-json-parse'
import { checkDepth } from './check-depth.js'
import { decodeBody } from './decode-body.js'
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

/** Makes a scope accept JSON and nothing else. */
export function acceptOnlyJson(scope: FastifyInstance): void {
  const read = jsonReader(scope)
  scope.removeAllContentTypeParsers()
  scope.addContentTypeParser<Buffer>('application/json', { parseAs: 'buffer' }, (request, bytes, done) => {
    let body: unknown
    try {
      body = read(decodeBody(bytes, request.headers['content-type']))
    } catch (error) {
      return done(error instanceof RequestError ? error : new RequestError(400, 'Invalid JSON body'))
    }
    done(null, body ?? jsonNull)
  })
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
