import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Symbol } from 'typescript/sync'
import { fastifyRole } from '../checker/known-types.js'
import { unwrap } from '../checker/syntax.js'
import { throwsOfCallees } from './call-throws.js'
import { notSaved } from './errors/construct-error.js'
import {
  type PossibleThrow,
  possibleThrow,
  type ThrowContext,
  type KnownError,
  type ThrowTiming,
} from './possible-throw.js'
import { anyError } from './errors/error-classes.js'
import { statusesAt } from './errors/error-status.js'
import { sourcesOfSymbol } from './value-sources.js'
import { argumentsOf, calledExpression } from './throw-points.js'
import { calleesFrom, typeIn } from './callees.js'

/** The events that each write of a record fires. */
const events = new Map<string, RegExp>([
  ['save', /^(?:validation|onValidationFails|notSaved|(?:before|after)(?:Validation|Save|Create|Update))$/],
  ['create', /^(?:validation|onValidationFails|notSaved|(?:before|after)(?:Validation|Save|Create))$/],
  ['update', /^(?:validation|onValidationFails|notSaved|(?:before|after)(?:Validation|Save|Update))$/],
  ['delete', /^(?:onValidationFails|notDeleted|(?:before|after)Delete)$/],
])

/** A record's write throws what its events do, and `saveOrFail` its refusal too. */
export function modelThrows(scope: ThrowContext, callee: Node, method: string): PossibleThrow[] {
  const { reflector } = scope
  const fired = events.get(method === 'saveOrFail' ? 'save' : method)
  if (!fired || !is.isPropertyAccessExpression(callee)) return []
  const members = typeIn(scope, unwrap(callee.expression)).getNonNullableType().getProperties()
  const origins = members.flatMap((member) =>
    fired.test(member.name) ? sourcesOfSymbol(reflector, member, callee) : [],
  )
  const effects = throwsOfCallees(scope, calleesFrom(reflector, origins), callee, [])
  if (method === 'saveOrFail') effects.push(possibleThrow({ kind: 'error', error: notSaved }))
  return effects.map((effect) => (effect.timing === 'now' ? { ...effect, timing: 'later' } : effect))
}

/** @fastify/sensible's `app.assert(…)` throws, and its `reply.notFound()` sends. Its `httpErrors` only make errors. */
export function sensibleThrows(
  scope: ThrowContext,
  call: Node,
  { name, declarations }: Symbol,
): PossibleThrow[] {
  const { reflector } = scope
  const args = argumentsOf(call) ?? []
  const effects = (statuses: KnownError['status'][], timing: ThrowTiming): PossibleThrow[] =>
    statuses.map((status) => possibleThrow({ kind: 'error', error: { classes: [anyError], status } }, timing))
  if (name === 'assert' || name === 'ok') return effects(statusesAt(reflector, args[1]), 'now')
  if (/equal$/i.test(name)) return effects(statusesAt(reflector, args[2]), 'now')

  const callee = calledExpression(call)
  if (!is.isPropertyAccessExpression(callee) || fastifyRole(typeIn(scope, callee.expression)) !== 'reply')
    return []
  if (name === 'getHttpError') return effects(statusesAt(reflector, args[0]), 'sent')
  // Each such method is declared by a table of names and statuses.
  const status = Number((declarations[0]?.resolve() as { type?: Node } | undefined)?.type?.getText())
  return status ? effects([status], 'sent') : []
}
