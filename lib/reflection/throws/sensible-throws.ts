import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Symbol } from 'typescript/sync'
import { declaredIn, fastifyRole } from '../checker/known-types.js'
import { callArguments, calledExpression } from '../names/expression-syntax.js'
import { typeInContext } from '../names/overrides.js'
import { anyError } from './errors/error-classes.js'
import { errorStatusesAt } from './errors/error-status.js'
import {
  errorCause,
  type ErrorStatus,
  type PossibleThrow,
  possibleThrow,
  type ThrowContext,
  type ThrowTiming,
} from './possible-throw.js'

export function isFromSensible(symbol: Symbol): boolean {
  return declaredIn(symbol, /\/@fastify\/sensible\//)
}

/** @fastify/sensible's `app.assert(…)` throws, and its `reply.notFound()` sends. Its `httpErrors` only make errors. */
export function sensibleThrows(context: ThrowContext, call: Node, method: Symbol): PossibleThrow[] {
  const args = callArguments(call) ?? []
  const statusesIn = (index: number): ErrorStatus[] => errorStatusesAt(context.reflector, args[index])

  // app.assert(user, 404)
  if (method.name === 'assert' || method.name === 'ok') return throwsWith(statusesIn(1), 'now')
  // app.assert.strictEqual(owner, user, 403)
  if (/equal$/i.test(method.name)) return throwsWith(statusesIn(2), 'now')

  if (!isCallOnReply(context, call)) return []
  // reply.getHttpError(409)
  if (method.name === 'getHttpError') return throwsWith(statusesIn(0), 'sent')
  const status = declaredStatus(method)
  return status ? throwsWith([status], 'sent') : []
}

function throwsWith(statuses: ErrorStatus[], timing: ThrowTiming): PossibleThrow[] {
  return statuses.map((status) => possibleThrow(errorCause({ classes: [anyError], status }), timing))
}

function isCallOnReply(context: ThrowContext, call: Node): boolean {
  const called = calledExpression(call)
  if (!is.isPropertyAccessExpression(called)) return false
  return fastifyRole(typeInContext(context, called.expression)) === 'reply'
}

/** The package declares `reply.notFound` through the row `notFound: 404` of a table. Any other method gives NaN. */
function declaredStatus(method: Symbol): number {
  const row = method.declarations[0]?.resolve() as { type?: Node } | undefined
  return Number(row?.type?.getText())
}
