// Whether a callback runs, and when, as far as the code around it shows.

import type { CallExpression, Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { isFunction } from '../../checker/syntax.js'
import type { ReplyScope } from './reply-scope.js'

const failureEvents = new Set(['error', 'close', 'abort', 'aborted', 'timeout'])
const listMethods = /\.(?:forEach|map|flatMap|filter|find|some|every|reduce)$/

/**
 * Whether a call or a callback is part of a promise that its function awaits or returns.
 * True for the callback in `await load().then(() => …)`, and false after `void`.
 */
export function isAwaited(node: Node, scope: ReplyScope): boolean {
  const { parent } = node
  if (is.isAwaitExpression(parent) || isReturned(node))
    return scope.typeOf(node).getNonNullableType().getProperty('then') !== undefined
  if (is.isVoidExpression(parent) || !is.isExpression(parent)) return false
  return isAwaited(parent, scope)
}

/** It follows `return`, or is the body of an arrow function. */
function isReturned({ parent }: Node): boolean {
  return is.isReturnStatement(parent) || isFunction(parent)
}

/** The callbacks in `.catch(callback)` and `.on('error', callback)` run only when the usual answer does not come. */
export function runsOnFailure(callback: Node): boolean {
  const call = callback.parent
  if (!is.isCallExpression(call) || !is.isPropertyAccessExpression(call.expression)) return false

  const [first, second] = call.arguments
  const method = call.expression.name.text
  if (method === 'catch') return true
  if (method === 'then' && second === callback) return true
  if (!first || !is.isStringLiteral(first)) return false
  return failureEvents.has(first.text)
}

/** The callback in `items.forEach(callback)` has run when the call returns, but never for an empty list. */
export function runsForEachItem({ parent }: Node): boolean {
  return is.isCallExpression(parent) && listMethods.test(parent.expression.getText())
}

/**
 * An argument, as in `load(callback)`, is taken to run. A member of an object, as in `load({ onTimeout })`, may not.
 * A callback that a helper returns stands where that helper is called, which is at `helperCall`.
 */
export function isSureToRun(callback: Node, helperCall: CallExpression | undefined): boolean {
  if (!isReturned(callback)) return isArgument(callback)
  if (!helperCall || runsOnFailure(helperCall)) return false
  return isArgument(helperCall)
}

function isArgument({ parent }: Node): boolean {
  return is.isCallExpression(parent) || is.isNewExpression(parent)
}
