import type { RouteOptions } from 'fastify'
import { essenceOf, jsonType } from '../../../routing/inputs/media-types.js'
import type { Operation } from '../../../routing/operation.js'
import { RequestError } from '../request-error.js'
import { hasContent } from './json-parser.js'

const refusal = (): RequestError =>
  new RequestError(400, 'This DELETE reads its parameters from the query string, so it takes no body')

/** A filter that is sent in the body would be missed, and the action would delete with none. */
export function refuseDeleteBody({ method, body, query, args }: Operation): Partial<RouteOptions> {
  if (method !== 'DELETE' || body || query.length === 0) return {}
  const readsObject = args.some((argument) => argument.from === 'query' && argument.field === undefined)
  const names = query.flatMap(({ fields }) => fields.map(({ name }) => name))
  const isMissed = (sent: unknown): boolean => {
    if (typeof sent !== 'object' || sent === null) return readsObject && sent != null && sent !== ''
    return readsObject ? Object.keys(sent).length > 0 : names.some((name) => Object.hasOwn(sent, name))
  }
  return {
    preParsing(request, _reply, payload, done) {
      // Only JSON can have bytes and yet say nothing, as `{}` does.
      const isOther = hasContent(request) && essenceOf(request.headers['content-type']) !== jsonType
      done(readsObject && isOther ? (refusal() as never) : null, payload)
    },
    preValidation: (request, _reply, done) => done(isMissed(request.body) ? refusal() : undefined),
  }
}
