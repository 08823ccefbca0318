import type { CallExpression, Expression, Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type Symbol, SymbolFlags } from 'typescript/sync'
import { isClass } from '../../checker/class-chain.js'
import type { Reflector } from '../../checker/reflector.js'
import { isFunction, unwrap } from '../../checker/syntax.js'
import { unionMembers } from '../../checker/type-parts.js'
import { appCalleesOf, type Callee, calleesOf, isAppFunction } from '../../names/callees.js'
import {
  callArguments,
  calledExpression,
  literalMembers,
  valueAssignedTo,
  withWrappers,
} from '../../names/expression-syntax.js'
import { localDeclarations, referencesTo } from '../../names/local-declarations.js'
import { sourcesOf, sourcesOfMember, type ValueSource } from '../../names/value-sources.js'
import { applyArguments } from '../apply-arguments.js'
import { errorsLeavingCall } from '../call-throws.js'
import {
  errorCause,
  type ErrorStatus,
  type PossibleThrow,
  possibleThrow,
  type ThrowCause,
  type ThrowContext,
} from '../possible-throw.js'
import { isFromSensible } from '../sensible-throws.js'
import { constructAppError, constructError } from './construct-error.js'
import { classesOfType, isInstanceOf } from './error-classes.js'
import {
  errorStatusesAt,
  errorStatusesFrom,
  isStatusAccess,
  statusProperties,
  withStatuses,
} from './error-status.js'
import { errorsOfType } from './errors-of-type.js'

/** What `throw value` throws. */
export function throwsOfValue(context: ThrowContext, value: Node): PossibleThrow[] {
  return errorsAt(context, value).map((cause) => possibleThrow(cause))
}

/** The errors that an expression may give. */
function errorsAt(context: ThrowContext, expression: Node): ThrowCause[] {
  const { reflector } = context
  const value = unwrap(expression as Expression)
  const created = errorsFrom(context, sourcesOf(reflector, value))
  if (!is.isIdentifier(value)) return created

  const causes = causesWithStatuses(created, statusesAssignedTo(reflector, value))
  return causes.length > 1 ? narrowed(reflector, causes, expression) : causes
}

/** The status in `error.statusCode = 404`, for the variable `error`. */
function statusesAssignedTo(reflector: Reflector, variable: Node): ErrorStatus[] | undefined {
  const values = localDeclarations(variable)
    .filter(is.isVariableDeclaration)
    .flatMap(referencesTo)
    .map((reference) => withWrappers(reference).parent)
    .filter(isStatusAccess)
    .map(valueAssignedTo)
    .filter((value) => value !== undefined)
  if (values.length === 0) return undefined
  return values.flatMap((value) => errorStatusesAt(reflector, value))
}

/** In `if (result instanceof Conflict) throw result`, the variable's type rules out its other errors. */
function narrowed(reflector: Reflector, causes: ThrowCause[], variable: Node): ThrowCause[] {
  const types = unionMembers(reflector.typeAt(variable))
  const classes = types.map((type) => classesOfType(reflector, type)[0])
  const areAppClasses = classes.every((each) => each?.declaration)
  if (!areAppClasses) return causes
  return causes.filter((cause) => {
    if (cause.kind !== 'error') return true
    return classes.some((each) => isInstanceOf(cause.error, each!))
  })
}

/** The errors that a value from these sources may be. */
export function errorsFrom(context: ThrowContext, sources: ValueSource[]): ThrowCause[] {
  return sources.flatMap((source): ThrowCause[] => {
    if (source.kind === 'declaration') return []
    // The error of `catch (error) { throw error }` is counted where it was first thrown.
    if (source.kind === 'caught') return []
    if (source.kind === 'parameter') return [{ kind: 'argument', use: source.use }]
    return errorsCreatedAt(context, source.node)
  })
}

function errorsCreatedAt(context: ThrowContext, node: Node): ThrowCause[] {
  const { reflector } = context
  const getType = () => reflector.typeAt(node)
  const parameters = parametersCalledBy(reflector, node)
  if (parameters.length > 0) return errorsMadeBy(context, parameters)

  if (is.isNewExpression(node))
    return constructError(reflector, node, callArguments(node), getType).map(errorCause)
  if (is.isCallExpression(node)) return errorsReturnedBy(context, node)
  if (is.isObjectLiteralExpression(node)) {
    const statuses = statusesInLiteral(reflector, node) ?? []
    return statuses.map((status) => errorCause({ classes: [], status }))
  }
  return errorsOfType(reflector, getType()).map(errorCause)
}

/** `make` in `make()` or `new make()`, where that is a parameter. */
function parametersCalledBy(reflector: Reflector, node: Node): ValueSource[] {
  if (!callArguments(node)) return []
  return sourcesOf(reflector, calledExpression(node)).filter(({ kind }) => kind === 'parameter')
}

/** The errors that a class or a function from these sources makes: `NotFound` in `orThrow(user, NotFound)`. */
export function errorsMadeBy(context: ThrowContext, sources: ValueSource[]): ThrowCause[] {
  return sources.flatMap((source): ThrowCause[] => {
    if (source.kind === 'parameter') return [{ kind: 'madeByArgument', use: source.use }]
    if (source.kind === 'external') return errorsOfPackageClass(context.reflector, source.symbol)
    if (source.kind !== 'code') return []

    const code = source.node
    if (isClass(code)) return constructAppError(context.reflector, code, undefined).map(errorCause)
    if (!isFunction(code)) return []
    const returned = applyArguments(context, context.errorsLeaving(code, 'returns'), {
      code,
      args: undefined,
    })
    return returned.map(({ cause }) => cause)
  })
}

function errorsOfPackageClass(reflector: Reflector, symbol: Symbol): ThrowCause[] {
  if (!(symbol.flags & SymbolFlags.Class)) return []
  return errorsOfType(reflector, reflector.checker.getDeclaredTypeOfSymbol(symbol)).map(errorCause)
}

function errorsReturnedBy(context: ThrowContext, call: CallExpression): ThrowCause[] {
  const { reflector } = context
  const called = calledExpression(call)
  const factories = appCalleesOf(context, called).filter(isAppFunction)
  if (factories.length > 0) {
    return factories
      .flatMap((factory) => errorsLeavingCall(context, factory, 'returns', called, call.arguments))
      .map(({ cause }) => cause)
  }

  // Object.assign(new Error('Gone'), { statusCode: 410 })
  const [first, second] = call.arguments
  if (second && called.getText() === 'Object.assign')
    return causesWithStatuses(errorsAt(context, first!), statusesInLiteral(reflector, second))

  const errors = errorsOfType(reflector, reflector.typeAt(call))
  const causes = errors.map(errorCause)
  // @fastify/sensible's `httpErrors.createError(404)` has its status in its argument, and not in its type.
  const lacksStatus = errors.every(({ status }) => status === undefined)
  const takesStatus = lacksStatus && calleesOf(context, called).some(isSensibleFunction)
  return takesStatus ? causesWithStatuses(causes, errorStatusesAt(reflector, first)) : causes
}

function isSensibleFunction(callee: Callee): boolean {
  return callee.kind === 'external' && isFromSensible(callee.symbol)
}

/** The status in `{ statusCode: 404 }`. Undefined if the literal has no such member. */
function statusesInLiteral(reflector: Reflector, literal: Node): ErrorStatus[] | undefined {
  const name = statusProperties.find((each) => literalMembers(literal, each).length > 0)
  if (!name) return undefined
  return errorStatusesFrom(reflector, sourcesOfMember(reflector, literal, name, literal))
}

function causesWithStatuses(causes: ThrowCause[], statuses: ErrorStatus[] | undefined): ThrowCause[] {
  return causes.flatMap((cause) => {
    if (cause.kind !== 'error') return [cause]
    return withStatuses(cause.error, statuses).map(errorCause)
  })
}
