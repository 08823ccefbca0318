import { isClass } from '../checker/class-chain.js'
import { effectsOfTargets } from './call-effects.js'
import { type Effect, effectOf, type Scope, type Slot } from './effect.js'
import { argumentFor, bindError, originsIn } from './error-parts.js'
import { errorsFrom, errorsMadeBy } from './error-values.js'
import { getsPast } from './rethrows.js'
import { functionOf } from './sites.js'
import { asTargets, type Making } from './targets.js'

/** Fills the slots of a function's effects with the arguments of one call. Without a call, types fill them all. */
export function bind(scope: Scope, effects: Effect[], call?: Making): Effect[] {
  const { reflector } = scope
  const owner = call && (isClass(call.code) ? functionOf(call.code) : call.code)
  const fills = ({ parameter }: Slot): boolean => !call || parameter.parent === owner
  const args = call?.args
  return effects.flatMap((effect): Effect[] => {
    const { cause, timing, handlers } = effect
    if (cause.kind === 'error')
      return bindError(reflector, cause.error, fills, args).map((error) =>
        effectOf({ kind: 'error', error }, timing),
      )
    if (cause.kind === 'unread' || !fills(cause.slot)) return [effect]

    const origins = originsIn(reflector, cause.slot, args)
    if (cause.kind !== 'calls') {
      const errors = cause.kind === 'throws' ? errorsFrom(scope, origins) : errorsMadeBy(scope, origins)
      return errors.flatMap((each) => getsPast(reflector, effectOf(each, timing), handlers))
    }
    const argument = argumentFor(cause.slot.parameter, args)
    if (!argument) return []
    return effectsOfTargets(scope, asTargets(reflector, origins), argument, undefined).flatMap((inner) => {
      if (inner.timing === 'sent') return [inner]
      return inner.timing === cause.of ? getsPast(reflector, { ...inner, timing }, handlers) : []
    })
  })
}
