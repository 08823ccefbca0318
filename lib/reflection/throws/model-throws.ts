import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Symbol } from 'typescript/sync'
import { declaredIn } from '../checker/known-types.js'
import { unwrap } from '../checker/syntax.js'
import { calleesFrom } from '../names/callees.js'
import { typeInContext } from '../names/overrides.js'
import { sourcesOfSymbol } from '../names/value-sources.js'
import { throwsOfCallees } from './call-throws.js'
import { recordNotSaved } from './errors/error-classes.js'
import {
  asRejection,
  errorCause,
  type PossibleThrow,
  possibleThrow,
  type ThrowContext,
} from './possible-throw.js'

const saveEvents =
  /^(?:validation|onValidationFails|notSaved|(?:before|after)(?:Validation|Save|Create|Update))$/

/** The event methods that each write of a record calls. */
const eventsByMethod = new Map<string, RegExp>([
  ['save', saveEvents],
  ['saveOrFail', saveEvents],
  ['create', /^(?:validation|onValidationFails|notSaved|(?:before|after)(?:Validation|Save|Create))$/],
  ['update', /^(?:validation|onValidationFails|notSaved|(?:before|after)(?:Validation|Save|Update))$/],
  ['delete', /^(?:onValidationFails|notDeleted|(?:before|after)Delete)$/],
])

export function isModelMethod(symbol: Symbol): boolean {
  return declaredIn(symbol, /\/model\/model-types\.(?:d\.)?ts$/)
}

/** `user.save()` rejects with what events such as `beforeSave` throw, and `saveOrFail()` with its own error too. */
export function modelThrows(context: ThrowContext, called: Node, method: string): PossibleThrow[] {
  const { reflector } = context
  const events = eventsByMethod.get(method)
  if (!events || !is.isPropertyAccessExpression(called)) return []

  const record = typeInContext(context, unwrap(called.expression)).getNonNullableType()
  const eventMethods = record
    .getProperties()
    .filter((member) => events.test(member.name))
    .flatMap((member) => sourcesOfSymbol(reflector, member, called))
  const throws = throwsOfCallees(context, calleesFrom(reflector, eventMethods), called, [])
  if (method === 'saveOrFail') throws.push(possibleThrow(errorCause(recordNotSaved)))
  return throws.map(asRejection)
}
