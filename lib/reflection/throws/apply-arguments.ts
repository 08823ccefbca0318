import { isClass } from '../checker/class-chain.js'
import { throwsOfCallees } from './call-throws.js'
import { type PossibleThrow, possibleThrow, type ThrowContext, type ParameterUse } from './possible-throw.js'
import { argumentFor, bindError, originsIn } from './errors/error-status.js'
import { errorsFrom, errorsMadeBy } from './errors/error-values.js'
import { getsPast } from './catching/rethrows.js'
import { functionOf } from './throw-points.js'
import { calleesFrom, type Invocation } from './callees.js'

/** Fills the slots of a function's effects with the arguments of one call. Without a call, types fill them all. */
export function applyArguments(
  scope: ThrowContext,
  effects: PossibleThrow[],
  call?: Invocation,
): PossibleThrow[] {
  const { reflector } = scope
  const owner = call && (isClass(call.code) ? functionOf(call.code) : call.code)
  const fills = ({ parameter }: ParameterUse): boolean => !call || parameter.parent === owner
  const args = call?.args
  return effects.flatMap((effect): PossibleThrow[] => {
    const { cause, timing, handlers } = effect
    if (cause.kind === 'error')
      return bindError(reflector, cause.error, fills, args).map((error) =>
        possibleThrow({ kind: 'error', error }, timing),
      )
    if (cause.kind === 'unread' || !fills(cause.slot)) return [effect]

    const origins = originsIn(reflector, cause.slot, args)
    if (cause.kind !== 'calls') {
      const errors = cause.kind === 'throws' ? errorsFrom(scope, origins) : errorsMadeBy(scope, origins)
      return errors.flatMap((each) => getsPast(reflector, possibleThrow(each, timing), handlers))
    }
    const argument = argumentFor(cause.slot.parameter, args)
    if (!argument) return []
    return throwsOfCallees(scope, calleesFrom(reflector, origins), argument, undefined).flatMap((inner) => {
      if (inner.timing === 'sent') return [inner]
      return inner.timing === cause.of ? getsPast(reflector, { ...inner, timing }, handlers) : []
    })
  })
}
