import { type Expression, type Node, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { isFunction, nameOf, unwrap } from '../checker/syntax.js'
import { calleesFrom } from '../names/callees.js'
import {
  type CallArguments,
  callArguments,
  calledExpression,
  calledName,
} from '../names/expression-syntax.js'
import { prefetchNames } from '../names/resolve-name.js'
import {
  type ParameterUse,
  sourcesOf,
  sourcesOfDeclaration,
  type ValueSource,
} from '../names/value-sources.js'
import { throwsOfCallees } from './call-throws.js'
import { asRejection, type PossibleThrow, type ThrowContext } from './possible-throw.js'

export const promiseMethods = new Set(['then', 'catch', 'finally'])

/** The names of functions that keep a callback for later, so that its errors do not reach their caller. */
const keepsCallback =
  /^(?:on|once|off|on[A-Z]\w*|(?:add|prepend|remove)\w*(?:Listener|Hook|Handler)|subscribe|register|schedule\w*|defer|enqueue|debounce|throttle|set|push|use)$/

/**
 * What the callbacks of a call throw, where the callee's own code cannot be read. Such a callee is taken to run
 * them, as `db.transaction(() => …)` does, unless its name says otherwise.
 */
export function callbackThrows(context: ThrowContext, call: Node): PossibleThrow[] {
  const name = calledName(calledExpression(call))
  if (name && keepsCallback.test(name)) return []

  const args = callArguments(call) ?? []
  prefetchNames(context.reflector, args)
  const throws = args.flatMap((argument) => throwsWhenCalled(context, argument, undefined))
  return isUsedAsPromise(call) ? throws.map(asRejection) : throws
}

function isUsedAsPromise({ parent }: Node): boolean {
  return is.isPropertyAccessExpression(parent) && promiseMethods.has(parent.name.text)
}

/** What an argument throws if it is a function, or an object literal with functions: `{ onRetry() { … } }`. */
export function throwsWhenCalled(
  context: ThrowContext,
  argument: Node,
  args: CallArguments,
): PossibleThrow[] {
  const { reflector } = context
  const sources = [
    ...sourcesOf(reflector, argument),
    ...functionMembers(argument).flatMap((member) => sourcesOfDeclaration(reflector, member, member)),
  ]
  if (!sources.some(mayBeFunction)) return []

  const relevant = sources.filter((source) => source.kind === 'declaration' || mayBeFunction(source))
  return throwsOfCallees(context, calleesFrom(reflector, relevant), unwrap(argument as Expression), args)
}

function functionMembers(argument: Node): Node[] {
  if (!is.isObjectLiteralExpression(argument)) return []
  return argument.properties.filter((member) => {
    if (is.isPropertyAssignment(member)) return isFunction(unwrap(member.initializer))
    return is.isMethodDeclaration(member)
  })
}

/** Most arguments are data, and their syntax shows that without a question to the checker. */
function mayBeFunction(source: ValueSource): boolean {
  if (source.kind === 'parameter') return mayBeCallback(source.use)
  if (source.kind !== 'code') return false

  const { node } = source
  if (is.isCallExpression(node)) return nameOf(calledExpression(node)) === 'bind'
  return isFunction(node) && !is.isGetAccessorDeclaration(node)
}

/** The ways to write a type that may be a function's. */
const callableTypeKinds = new Set([
  SyntaxKind.FunctionType,
  SyntaxKind.TypeReference,
  SyntaxKind.UnionType,
  SyntaxKind.ParenthesizedType,
])

function mayBeCallback({ parameter, member }: ParameterUse): boolean {
  if (member || !parameter.type) return false
  return callableTypeKinds.has(parameter.type.kind)
}
