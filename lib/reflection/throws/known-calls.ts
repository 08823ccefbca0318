import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Symbol } from 'typescript/sync'
import { fastifyRole } from '../checker/known-types.js'
import { unwrap } from '../checker/syntax.js'
import { effectsOfTargets } from './call-effects.js'
import { notSaved } from './construct-error.js'
import { type Effect, effectOf, type Scope, type Thrown, type Timing } from './effect.js'
import { anyError } from './error-classes.js'
import { statusesAt } from './error-parts.js'
import { originsOfSymbol } from './origins.js'
import { argumentsOf, calleeOf } from './sites.js'
import { asTargets, typeIn } from './targets.js'

/** The events that each write of a record fires. */
const events = new Map<string, RegExp>([
  ['save', /^(?:validation|onValidationFails|notSaved|(?:before|after)(?:Validation|Save|Create|Update))$/],
  ['create', /^(?:validation|onValidationFails|notSaved|(?:before|after)(?:Validation|Save|Create))$/],
  ['update', /^(?:validation|onValidationFails|notSaved|(?:before|after)(?:Validation|Save|Update))$/],
  ['delete', /^(?:onValidationFails|notDeleted|(?:before|after)Delete)$/],
])

/** A record's write throws what its events do, and `saveOrFail` its refusal too. */
export function modelEffects(scope: Scope, callee: Node, method: string): Effect[] {
  const { reflector } = scope
  const fired = events.get(method === 'saveOrFail' ? 'save' : method)
  if (!fired || !is.isPropertyAccessExpression(callee)) return []
  const members = typeIn(scope, unwrap(callee.expression)).getNonNullableType().getProperties()
  const origins = members.flatMap((member) =>
    fired.test(member.name) ? originsOfSymbol(reflector, member, callee) : [],
  )
  const effects = effectsOfTargets(scope, asTargets(reflector, origins), callee, [])
  if (method === 'saveOrFail') effects.push(effectOf({ kind: 'error', error: notSaved }))
  return effects.map((effect) => (effect.timing === 'now' ? { ...effect, timing: 'later' } : effect))
}

/** @fastify/sensible's `app.assert(…)` throws, and its `reply.notFound()` sends. Its `httpErrors` only make errors. */
export function sensibleEffects(scope: Scope, call: Node, { name, declarations }: Symbol): Effect[] {
  const { reflector } = scope
  const args = argumentsOf(call) ?? []
  const effects = (statuses: Thrown['status'][], timing: Timing): Effect[] =>
    statuses.map((status) => effectOf({ kind: 'error', error: { classes: [anyError], status } }, timing))
  if (name === 'assert' || name === 'ok') return effects(statusesAt(reflector, args[1]), 'now')
  if (/equal$/i.test(name)) return effects(statusesAt(reflector, args[2]), 'now')

  const callee = calleeOf(call)
  if (!is.isPropertyAccessExpression(callee) || fastifyRole(typeIn(scope, callee.expression)) !== 'reply')
    return []
  if (name === 'getHttpError') return effects(statusesAt(reflector, args[0]), 'sent')
  // Each such method is declared by a table of names and statuses.
  const status = Number((declarations[0]?.resolve() as { type?: Node } | undefined)?.type?.getText())
  return status ? effects([status], 'sent') : []
}
