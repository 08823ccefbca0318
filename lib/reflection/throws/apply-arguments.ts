import { calleesFrom, type Invocation } from '../names/callees.js'
import type { CallArguments } from '../names/expression-syntax.js'
import { functionOf } from '../names/function-syntax.js'
import type { ParameterUse } from '../names/value-sources.js'
import { throwsOfCallees } from './call-throws.js'
import { afterHandlers } from './catching/catch-handlers.js'
import { errorsFrom, errorsMadeBy } from './errors/error-values.js'
import { argumentFor, sourcesOfArgument, withArguments } from './errors/fill-parameters.js'
import {
  errorCause,
  type PossibleThrow,
  possibleThrow,
  type ThrowCause,
  type ThrowContext,
} from './possible-throw.js'

/**
 * Puts the arguments of one call in place of the parameters that a function's throws refer to. For
 * `ensure(isOwner, 403)`, "an HttpError with the status in `status`" becomes "an HttpError with 403".
 * An action has no call in the source. Without one, the types of the parameters have to do.
 */
export function applyArguments(
  context: ThrowContext,
  throws: PossibleThrow[],
  call?: Invocation,
): PossibleThrow[] {
  const called = call && functionOf(call.code)
  // A closure's throws may also refer to the parameters of a function around it, which this call does not give.
  const isGiven = ({ parameter }: ParameterUse): boolean => !call || parameter.parent === called

  return throws.flatMap((thrown) => {
    const { cause, timing } = thrown
    if (cause.kind === 'warning') return [thrown]
    if (cause.kind === 'error') {
      const errors = withArguments(context.reflector, cause.error, isGiven, call?.args)
      return errors.map((error) => possibleThrow(errorCause(error), timing))
    }
    if (!isGiven(cause.use)) return [thrown]
    if (cause.kind === 'callback') return throwsOfCallback(context, thrown, cause, call?.args)
    return throwsOfArgument(context, thrown, cause, call?.args)
  })
}

/** The argument is the error, or the class or function that makes it. */
function throwsOfArgument(
  context: ThrowContext,
  { timing, handlers }: PossibleThrow,
  { kind, use }: ThrowCause & { kind: 'argument' | 'madeByArgument' },
  args: CallArguments,
): PossibleThrow[] {
  const { reflector } = context
  const sources = sourcesOfArgument(reflector, use, args)
  const causes = kind === 'argument' ? errorsFrom(context, sources) : errorsMadeBy(context, sources)
  return causes.flatMap((cause) => afterHandlers(reflector, possibleThrow(cause, timing), handlers))
}

/** The argument is called, and what it throws meets the `catch` clauses around that call. */
function throwsOfCallback(
  context: ThrowContext,
  { timing, handlers }: PossibleThrow,
  { use, callbackTiming }: ThrowCause & { kind: 'callback' },
  args: CallArguments,
): PossibleThrow[] {
  const { reflector } = context
  const argument = argumentFor(use.parameter, args)
  if (argument === 'omitted' || argument === 'unknown') return []

  const callees = calleesFrom(reflector, sourcesOfArgument(reflector, use, args))
  return throwsOfCallees(context, callees, argument, undefined).flatMap((thrown) => {
    if (thrown.timing === 'sent') return [thrown]
    if (thrown.timing !== callbackTiming) return []
    return afterHandlers(reflector, { ...thrown, timing }, handlers)
  })
}
