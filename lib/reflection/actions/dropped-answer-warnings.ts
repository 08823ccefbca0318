import type { Expression } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { AnswerWarning } from '../../manifest/answer-node.js'
import { isJsonResponse } from '../checker/known-types.js'
import type { Reflector } from '../checker/reflector.js'
import { findAll } from '../checker/syntax.js'
import type { ActionNode } from './action-members.js'

const mentionsAnswer = /\bthis\.(?:notFound|error|json)\(|\bnew HttpError\b/
const answerMethods = new Set(['this.notFound', 'this.error', 'this.json'])

/** `if (!isOwner) this.error(403, …)` looks like a refusal, but without `return` it lets the request through. */
export function droppedAnswerWarnings(reflector: Reflector, { body }: ActionNode): AnswerWarning[] {
  if (!body || !mentionsAnswer.test(body.getText())) return []
  return findAll(body, is.isExpressionStatement).flatMap(({ expression }): AnswerWarning[] => {
    const keyword = missingKeyword(reflector, expression)
    if (!keyword) return []
    return [
      {
        code: 'DISCARDED_RESULT',
        problem: `${calleeText(expression)}(…) at ${reflector.at(expression)} only makes an answer, which is not sent, and the action goes on.`,
        fix: `Write \`${keyword}\` before it.`,
      },
    ]
  })
}

/** The keyword without which an expression does nothing. */
function missingKeyword(reflector: Reflector, expression: Expression): 'throw' | 'return' | undefined {
  const callee = calleeText(expression)
  if (callee === 'new HttpError') return 'throw'
  if (!answerMethods.has(callee)) return undefined
  // A controller may have an `error` method of its own, which logs.
  return isJsonResponse(reflector.typeAt(expression).getSymbol()) ? 'return' : undefined
}

/** `this.error` or `new HttpError`. Empty for anything but a call. */
function calleeText(expression: Expression): string {
  if (is.isNewExpression(expression)) return `new ${expression.expression.getText()}`
  if (is.isCallExpression(expression)) return expression.expression.getText()
  return ''
}
