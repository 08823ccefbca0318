import { type Node, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { applyArguments } from './apply-arguments.js'
import { type PossibleThrow, possibleThrow, type ThrowContext } from './possible-throw.js'
import type { Arguments } from './errors/error-status.js'
import { callbackThrows, externalCallThrows } from './external-calls.js'
import { isAssignment, sourcesOf, sourcesOfSymbol, propertyOf } from './value-sources.js'
import { argumentsOf, calledExpression, propertyReadBy } from './throw-points.js'
import {
  calleesFrom,
  classAround,
  constructorsOf,
  overridden,
  thisClassFor,
  type Callee,
  calleesOf,
} from './callees.js'
import { taggedThrows } from './throws-tag.js'

/** What a call, a `new` or the use of an accessor may throw, before anything around it has a say. */
export function callThrows(scope: ThrowContext, site: Node): PossibleThrow[] {
  const { reflector } = scope
  const callee = calledExpression(site)
  const args = argumentsOf(site)
  if (propertyReadBy(site)) return throwsOfCallees(scope, accessorsAt(scope, site), site, undefined)
  if (callee.kind === SyntaxKind.SuperKeyword) {
    const owner = classAround(site)
    return owner ? throwsOfCallees(scope, constructorsOf(reflector, owner, 1), callee, args) : []
  }
  const replaced = overridden(scope, callee)
  const targets = replaced ? calleesFrom(reflector, replaced) : calleesOf(reflector, callee)
  const effects = throwsOfCallees(scope, targets, callee, args)
  const foreign = targets.find((target) => target.kind === 'foreign')
  if (foreign) return [...effects, ...externalCallThrows(scope, site, foreign.symbol)]
  const isBlind = targets.some(
    (target) => target.kind === 'opaque' || (target.kind === 'slot' && target.slot.member),
  )
  return isBlind ? [...effects, ...callbackThrows(scope, site)] : effects
}

export function throwsOfCallees(
  scope: ThrowContext,
  targets: Callee[],
  callee: Node,
  args: Arguments,
): PossibleThrow[] {
  return targets.flatMap((target): PossibleThrow[] => {
    if (target.kind === 'passed') return taggedThrows(scope.reflector, target.node)
    if (target.kind === 'slot')
      return (['now', 'later'] as const).map((of) =>
        possibleThrow({ kind: 'calls', slot: target.slot, of }, of),
      )
    if (target.kind !== 'code') return []
    const { node: code, madeBy = [] } = target
    const effects = scope.ask('throws', code, thisClassFor(scope, callee, code))
    return [{ code, args }, ...madeBy].reduce((bound, call) => applyArguments(scope, bound, call), effects)
  })
}

/** The getter that reading a property runs, or the setter that writing it does. */
function accessorsAt(scope: ThrowContext, access: Node): Callee[] {
  const isWritten = isAssignment(access.parent) && access.parent.left === access
  const wanted = isWritten ? SyntaxKind.SetAccessor : SyntaxKind.GetAccessor
  const { reflector } = scope
  const origins = is.isBindingElement(access)
    ? sourcesOfSymbol(
        reflector,
        propertyOf(reflector.typesAt([access.parent])[0]!, propertyReadBy(access)!),
        access,
      )
    : (overridden(scope, access) ?? sourcesOf(reflector, access))
  return origins.flatMap((origin) =>
    (origin.kind === 'code' || origin.kind === 'passed') && origin.node.kind === wanted ? [origin] : [],
  )
}
