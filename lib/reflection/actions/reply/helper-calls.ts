// A helper is a function of the app that an action calls, and that the reply is followed into.

import { type CallExpression, type Node, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { unwrap } from '../../checker/syntax.js'
import { calledFunction, signatureDeclarationOf } from '../../names/called-function.js'
import { calleesOf } from '../../names/callees.js'
import { isThisOrSuper } from '../../names/expression-syntax.js'
import { isUsedAsValue, localFunctionName } from './local-functions.js'
import type { Closure, ReplyScope } from './reply-scope.js'

/** The scope inside a helper during one call, in which each parameter stands for its argument. */
export function scopeOfCall(helper: Closure, call: CallExpression, caller: ReplyScope): ReplyScope {
  const { parameters } = helper.node
  const scope = helper.scope.inner(parameters)
  const names = parameters.map(({ name }) => name).filter((name) => name.getText() !== 'this')
  for (const [index, name] of names.entries()) {
    const argument = call.arguments[index]
    if (!argument) break
    scope.bindArgument(name, argument, caller)
    if (isCallbackOfHelper(argument, caller)) scope.bindClosure(name.getText(), caller.closureOf(argument)!)
  }
  return scope
}

/** Whether one helper gives this function to another, whose code then shows when it is called. */
export function isCallbackOfHelper(node: Node, scope: ReplyScope): boolean {
  if (!scope.isInHelper || !scope.closureOf(node)) return false
  return is.isCallExpression(node.parent) && calledFunction(scope, node.parent) !== undefined
}

/** Whether a function, or its name, is handed to code that is not followed: `finish` in `setTimeout(finish)`. */
export function isCallbackOfUnreadCode(node: Node, scope: ReplyScope): boolean {
  const isDeclaredHere = localFunctionName(node) !== undefined
  if (isDeclaredHere || !isUsedAsValue(node)) return false
  return !isCallbackOfHelper(node, scope)
}

/** True for `this.finish` and `super.finish`, but not for `this.json`, unless the app overrides that. */
export function isAppMethodOfThis(called: Node, scope: ReplyScope): boolean {
  if (!is.isPropertyAccessExpression(called) || !isThisOrSuper(called.expression)) return false
  return !calleesOf(scope, called).some(({ kind }) => kind === 'external')
}

const apiControllerMethods = new Set(['json', 'error', 'notFound', 'paginate'])

/** Whether `helper` is an override, the method of `super`, or the implementation behind the signature that is called. */
export function runsOverrideOrOverload(call: CallExpression, helper: Node, scope: ReplyScope): boolean {
  const called = unwrap(call.expression)
  if (is.isPropertyAccessExpression(called)) {
    const { kind } = called.expression
    if (kind === SyntaxKind.SuperKeyword) return true
    if (kind === SyntaxKind.ThisKeyword && apiControllerMethods.has(called.name.text)) return true
  }
  return signatureDeclarationOf(scope.reflector, call) !== helper
}
