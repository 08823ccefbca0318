import { type Node, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type AppCallee, baseConstructorsOf, type Callee, calleesOf } from '../names/callees.js'
import {
  type CallArguments,
  callArguments,
  calledExpression,
  valueAssignedTo,
} from '../names/expression-syntax.js'
import { classAround } from '../names/function-syntax.js'
import { memberInThisClass, thisClassOfCall } from '../names/overrides.js'
import { propertyOf } from '../names/properties.js'
import { type ParameterUse, sourcesOf, sourcesOfSymbol, type ValueSource } from '../names/value-sources.js'
import { applyArguments } from './apply-arguments.js'
import { callbackThrows } from './callback-throws.js'
import { externalCallThrows } from './external-calls.js'
import { type ErrorExit, type PossibleThrow, possibleThrow, type ThrowContext } from './possible-throw.js'
import { accessedProperty } from './throw-points.js'
import { taggedThrows } from './throws-tag.js'

/** What a call, a `new` or the use of an accessor may throw, before any `catch` around it. */
export function callThrows(context: ThrowContext, call: Node): PossibleThrow[] {
  if (accessedProperty(call)) return throwsOfCallees(context, accessorsRunBy(context, call), call, undefined)

  const called = calledExpression(call)
  const args = callArguments(call)
  if (called.kind === SyntaxKind.SuperKeyword) {
    const owner = classAround(call)
    if (!owner) return []
    return throwsOfCallees(context, baseConstructorsOf(context.reflector, owner), called, args)
  }

  const callees = calleesOf(context, called)
  const throws = throwsOfCallees(context, callees, called, args)
  const external = callees.find((callee) => callee.kind === 'external')
  if (external) return [...throws, ...externalCallThrows(context, call, external.symbol)]
  if (callees.some(isUnreadable)) return [...throws, ...callbackThrows(context, call)]
  return throws
}

/** The method of an interface, also as in `db.transaction(…)` where `db` is a parameter. */
function isUnreadable(callee: Callee): boolean {
  if (callee.kind === 'parameter') return Boolean(callee.use.member)
  return callee.kind === 'unknown'
}

/** What these callees throw, when the expression `called` is called with these arguments. */
export function throwsOfCallees(
  context: ThrowContext,
  callees: Callee[],
  called: Node,
  args: CallArguments,
): PossibleThrow[] {
  return callees.flatMap((callee) => {
    switch (callee.kind) {
      case 'declaration':
        return taggedThrows(context.reflector, callee.node)
      case 'parameter':
        return [callbackThrow(callee.use, 'now'), callbackThrow(callee.use, 'later')]
      case 'code':
        return errorsLeavingCall(context, callee, 'throws', called, args)
      default:
        return []
    }
  })
}

function callbackThrow(use: ParameterUse, timing: 'now' | 'later'): PossibleThrow {
  return possibleThrow({ kind: 'callback', use, callbackTiming: timing }, timing)
}

/** The errors that a function of the app throws or returns, with the arguments of one call filled in. */
export function errorsLeavingCall(
  context: ThrowContext,
  { node: code, madeBy = [] }: AppCallee,
  exit: ErrorExit,
  called: Node,
  args: CallArguments,
): PossibleThrow[] {
  let throws = context.errorsLeaving(code, exit, thisClassOfCall(context, called, code))
  for (const invocation of [{ code, args }, ...madeBy]) throws = applyArguments(context, throws, invocation)
  return throws
}

/** The getter that reading a property runs, or the setter that writing it does. */
function accessorsRunBy(context: ThrowContext, access: Node): Callee[] {
  const accessorKind = valueAssignedTo(access) ? SyntaxKind.SetAccessor : SyntaxKind.GetAccessor
  return sourcesOfAccess(context, access)
    .filter((source) => source.kind === 'code' || source.kind === 'declaration')
    .filter(({ node }) => node.kind === accessorKind)
}

function sourcesOfAccess(context: ThrowContext, access: Node): ValueSource[] {
  const { reflector } = context
  if (is.isBindingElement(access)) {
    const destructured = reflector.typeAt(access.parent)
    return sourcesOfSymbol(reflector, propertyOf(destructured, accessedProperty(access)!), access)
  }
  const member = memberInThisClass(context, access)
  return member ? sourcesOfSymbol(reflector, member, access) : sourcesOf(reflector, access)
}
