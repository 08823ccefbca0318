import type { Node, ParameterDeclaration } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Reflector } from '../../checker/reflector.js'
import { nameOf } from '../../checker/syntax.js'
import { type CallArguments } from '../../names/expression-syntax.js'
import type { FunctionWithBody } from '../../names/function-syntax.js'
import { type ParameterUse, sourcesOf, sourcesOfMember, type ValueSource } from '../../names/value-sources.js'
import { type ErrorDetails, isParameterUse, type KnownError } from '../possible-throw.js'
import { detailsAt, detailsInMember } from './error-details.js'
import { errorStatusesFrom, withStatuses } from './error-status.js'

/** The expression that a parameter gets in a call: its argument, or else its default. */
export function argumentFor(
  parameter: ParameterDeclaration,
  args: CallArguments,
): Node | 'omitted' | 'unknown' {
  if (!args || parameter.dotDotDotToken) return 'unknown'
  const { parameters } = parameter.parent as Node as FunctionWithBody
  const index = parameters.filter((each) => nameOf(each) !== 'this').indexOf(parameter)
  // After `...list`, no argument has a known position.
  if (args.slice(0, index + 1).some(is.isSpreadElement)) return 'unknown'

  const argument = args[index] ?? parameter.initializer
  return argument ?? 'omitted'
}

/** Where the value of a parameter, or of one member of it, comes from in a call. */
export function sourcesOfArgument(
  reflector: Reflector,
  use: ParameterUse,
  args: CallArguments,
): ValueSource[] {
  const argument = argumentFor(use.parameter, args)
  if (argument === 'omitted') return []
  if (argument === 'unknown') return [{ kind: 'unknown', node: use.usedAt }]
  if (use.member) return sourcesOfMember(reflector, argument, use.member, use.usedAt)
  return sourcesOf(reflector, argument)
}

/** An error with the status and the details that a call gives it. `isGiven` tells which parameters are that call's. */
export function withArguments(
  reflector: Reflector,
  error: KnownError,
  isGiven: (use: ParameterUse) => boolean,
  args: CallArguments,
): KnownError[] {
  const { status, details } = error
  const filled = { ...error }
  if (isParameterUse(details) && isGiven(details))
    filled.details = detailsOfArgument(reflector, details, args)

  if (!isParameterUse(status) || !isGiven(status)) return [filled]
  return withStatuses(filled, errorStatusesFrom(reflector, sourcesOfArgument(reflector, status, args)))
}

function detailsOfArgument(reflector: Reflector, use: ParameterUse, args: CallArguments): ErrorDetails {
  const argument = argumentFor(use.parameter, args)
  // Without an argument there is no type to filter the details by.
  if (argument === 'omitted' || argument === 'unknown') return undefined
  if (use.member) return detailsInMember(reflector, argument, use.member)
  return detailsAt(reflector, argument)
}
