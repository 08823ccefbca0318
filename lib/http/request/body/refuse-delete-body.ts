import type { FastifyRequest, preParsingHookHandler, preValidationHookHandler } from 'fastify'
import { essenceOf, jsonType } from '../../../routing/inputs/media-types.js'
import { flatObject } from '../../../routing/inputs/text-forms.js'
import type { Operation } from '../../../routing/operation.js'
import { fitsInUrl } from '../../../schema/shape/union.js'
import { RequestError } from '../request-error.js'
import { hasContent } from './has-content.js'

interface DeleteHooks {
  preParsing: preParsingHookHandler
  preValidation: preValidationHookHandler
}

/**
 * The hooks for a DELETE that reads the query string and takes no body. If a client sent its filter in the body, the
 * action would get no filter, and might delete everything. So a body that could be meant for the query is a 400.
 */
export function refuseDeleteBody({ method, body, query, args }: Operation): DeleteHooks | undefined {
  if (method !== 'DELETE' || body) return undefined
  if (query.length === 0) return undefined
  const fields = query.flatMap((group) => group.fields)
  const takesSpreadObject = args.some((argument) => argument.from === 'query' && argument.field === undefined)
  const takesFilterObject =
    takesSpreadObject || fields.some(({ shape }) => !fitsInUrl(shape) && !flatObject(shape))
  const queryNames = fields.map(({ name }) => name)

  return {
    preParsing(request, _reply, payload, done) {
      // Only JSON can have bytes and yet say nothing, as `{}` does. So any other content is refused unread.
      if (takesFilterObject && hasContentOtherThanJson(request)) done(noBodyError() as never, payload)
      else done(null, payload)
    },
    preValidation(request, _reply, done) {
      const mayBeFilter = takesFilterObject
        ? saysAnything(request.body)
        : hasKeyAmong(request.body, queryNames)
      done(mayBeFilter ? noBodyError() : undefined)
    },
  }
}

function hasContentOtherThanJson(request: FastifyRequest): boolean {
  return hasContent(request) && essenceOf(request.headers['content-type']) !== jsonType
}

function saysAnything(body: unknown): boolean {
  if (body === undefined || body === null) return false
  if (typeof body === 'object') return Object.keys(body).length > 0
  return body !== ''
}

function hasKeyAmong(body: unknown, names: string[]): boolean {
  if (typeof body !== 'object' || body === null) return false
  return names.some((name) => Object.hasOwn(body, name))
}

function noBodyError(): RequestError {
  return new RequestError(400, 'This DELETE reads its parameters from the query string, so it takes no body')
}
