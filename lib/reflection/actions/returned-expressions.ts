import { type Expression, type Node, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { findInOwnCode } from '../names/function-syntax.js'

/** Each expression that a body may return, with undefined for a bare `return`. */
export function returnedExpressions(body: Node): (Expression | undefined)[] {
  if (!is.isBlock(body)) return branchesOf(body as Expression)
  return findInOwnCode(body, is.isReturnStatement).flatMap(({ expression }) =>
    expression ? branchesOf(expression) : [undefined],
  )
}

/** The expressions that one may come to: `full` and `brief` for `isAdmin ? full : brief`, and both sides of `??`. */
export function branchesOf(expression: Expression): Expression[] {
  if (is.isParenthesizedExpression(expression) || is.isAwaitExpression(expression)) {
    const inner = branchesOf(expression.expression)
    return inner.length > 1 ? inner : [expression]
  }
  if (is.isConditionalExpression(expression))
    return [...branchesOf(expression.whenTrue), ...branchesOf(expression.whenFalse)]
  if (is.isBinaryExpression(expression) && expression.operatorToken.kind === SyntaxKind.QuestionQuestionToken)
    return [expression.left, ...branchesOf(expression.right)]
  return [expression]
}
