import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { isFunction } from '../../checker/syntax.js'
import { type FunctionWithBody, findInOwnCode, isFunctionWithBody } from '../../names/function-syntax.js'

/** The named functions that a body declares. They can be used above their declaration too. */
export function localFunctionsIn(body: Node): [name: string, node: FunctionWithBody][] {
  return findInOwnCode(body, isFunctionWithBody).flatMap((node) => {
    const name = localFunctionName(node)
    return name === undefined ? [] : [[name, node]]
  })
}

/** `finish` for `function finish() {}` and for the function in `const finish = () => {}`. */
export function localFunctionName(node: Node): string | undefined {
  if (is.isFunctionDeclaration(node)) return node.name?.text
  if (isFunction(node) && is.isVariableDeclaration(node.parent)) return node.parent.name.getText()
  return undefined
}

/** True for `finish` in `setTimeout(finish)` and `{ finish }`, but not in `finish()` or `job.finish`. */
export function isUsedAsValue(node: Node): boolean {
  const { parent } = node
  if (is.isCallExpression(parent)) return parent.expression !== node
  if (is.isShorthandPropertyAssignment(parent)) return true
  return (parent as { name?: Node }).name !== node
}
