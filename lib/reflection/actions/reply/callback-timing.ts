import type { CallExpression, Expression, Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { isFunction } from '../../checker/syntax.js'
import type { ReplyScope } from './reply-scope.js'

/** Whether the function around a call or a callback waits for it, or gives it to its caller to wait for. */
export function isAwaited(node: Node, scope: ReplyScope): boolean {
  const { parent } = node
  if (is.isAwaitExpression(parent) || is.isReturnStatement(parent) || isFunction(parent))
    return scope.typeOf(node).getNonNullableType().getProperty('then') !== undefined
  return !is.isVoidExpression(parent) && is.isExpression(parent) && isAwaited(parent, scope)
}

/** A callback for `catch` or for the event `error` runs only when the usual answer does not. */
export function isForFailure(callback: Node): boolean {
  const { parent } = callback
  if (!is.isCallExpression(parent) || !is.isPropertyAccessExpression(parent.expression)) return false
  const [first, second] = parent.arguments
  const method = parent.expression.name.text
  if (method === 'catch' || (method === 'then' && second === callback)) return true
  return (
    first !== undefined &&
    is.isStringLiteral(first) &&
    /^(?:error|close|abort|aborted|timeout)$/.test(first.text)
  )
}

/** A callback that is an argument, also by way of the call `maker` that returns it. One in an object may be optional. */
export function isSureToRun(callback: Node, maker: CallExpression | undefined): boolean {
  const { parent } = callback
  if (is.isReturnStatement(parent) || isFunction(parent))
    return maker !== undefined && !isForFailure(maker) && isSureToRun(maker, undefined)
  return is.isCallExpression(parent) || is.isNewExpression(parent)
}

/** `waiting.push(reply)` and its like, which keep a reply in a collection so as to answer it another time. */
export function keepsItsArgument(
  method: string,
  call: CallExpression,
  isReply: (argument: Expression) => boolean,
): boolean {
  const values = method === 'set' ? call.arguments.slice(1) : call.arguments
  return /^(?:push|unshift|add|set)$/.test(method) && values.some(isReply)
}

/** The name of a function that is declared, or is the value of a variable. */
export function localName(node: Node): string | undefined {
  if (is.isFunctionDeclaration(node)) return node.name?.text
  return isFunction(node) && is.isVariableDeclaration(node.parent) ? node.parent.name.getText() : undefined
}

/** An identifier that hands on its value, unlike one that is called, declared, or the name of a member. */
export function isHandedOn(node: Node): boolean {
  const { parent } = node
  if (is.isCallExpression(parent)) return parent.expression !== node
  return is.isShorthandPropertyAssignment(parent) || (parent as { name?: Node }).name !== node
}

/** The methods of a list call back at once, and perhaps never. */
export function isForItems({ parent }: Node): boolean {
  const methods = /\.(?:forEach|map|flatMap|filter|find|some|every|reduce)$/
  return is.isCallExpression(parent) && methods.test(parent.expression.getText())
}
