import { type Node, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { bind } from './bind.js'
import { type Effect, effectOf, type Scope } from './effect.js'
import type { Arguments } from './error-parts.js'
import { callbackEffects, foreignEffects } from './foreign-calls.js'
import { isAssignment, originsOf, originsOfSymbol, propertyOf } from './origins.js'
import { argumentsOf, calleeOf, propertyReadBy } from './sites.js'
import {
  asTargets,
  classAround,
  constructorsOf,
  overridden,
  selfFor,
  type Target,
  targetsOf,
} from './targets.js'
import { taggedEffects } from './throws-tag.js'

/** What a call, a `new` or the use of an accessor may throw, before anything around it has a say. */
export function callEffects(scope: Scope, site: Node): Effect[] {
  const { reflector } = scope
  const callee = calleeOf(site)
  const args = argumentsOf(site)
  if (propertyReadBy(site)) return effectsOfTargets(scope, accessorsAt(scope, site), site, undefined)
  if (callee.kind === SyntaxKind.SuperKeyword) {
    const owner = classAround(site)
    return owner ? effectsOfTargets(scope, constructorsOf(reflector, owner, 1), callee, args) : []
  }
  const replaced = overridden(scope, callee)
  const targets = replaced ? asTargets(reflector, replaced) : targetsOf(reflector, callee)
  const effects = effectsOfTargets(scope, targets, callee, args)
  const foreign = targets.find((target) => target.kind === 'foreign')
  if (foreign) return [...effects, ...foreignEffects(scope, site, foreign.symbol)]
  const isBlind = targets.some(
    (target) => target.kind === 'opaque' || (target.kind === 'slot' && target.slot.member),
  )
  return isBlind ? [...effects, ...callbackEffects(scope, site)] : effects
}

export function effectsOfTargets(scope: Scope, targets: Target[], callee: Node, args: Arguments): Effect[] {
  return targets.flatMap((target): Effect[] => {
    if (target.kind === 'passed') return taggedEffects(scope.reflector, target.node)
    if (target.kind === 'slot')
      return (['now', 'later'] as const).map((of) => effectOf({ kind: 'calls', slot: target.slot, of }, of))
    if (target.kind !== 'code') return []
    const { node: code, madeBy = [] } = target
    const effects = scope.ask('throws', code, selfFor(scope, callee, code))
    return [{ code, args }, ...madeBy].reduce((bound, call) => bind(scope, bound, call), effects)
  })
}

/** The getter that reading a property runs, or the setter that writing it does. */
function accessorsAt(scope: Scope, access: Node): Target[] {
  const isWritten = isAssignment(access.parent) && access.parent.left === access
  const wanted = isWritten ? SyntaxKind.SetAccessor : SyntaxKind.GetAccessor
  const { reflector } = scope
  const origins = is.isBindingElement(access)
    ? originsOfSymbol(
        reflector,
        propertyOf(reflector.typesAt([access.parent])[0]!, propertyReadBy(access)!),
        access,
      )
    : (overridden(scope, access) ?? originsOf(reflector, access))
  return origins.flatMap((origin) =>
    (origin.kind === 'code' || origin.kind === 'passed') && origin.node.kind === wanted ? [origin] : [],
  )
}
