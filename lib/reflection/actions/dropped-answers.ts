import type { Expression } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { AnswerWarning } from '../../manifest/answer-node.js'
import { isJsonResponse } from '../checker/known-types.js'
import type { Reflector } from '../checker/reflector.js'
import { findAll } from '../checker/syntax.js'
import type { ActionNode } from './read-returns.js'

const makesAnswer = /\bthis\.(?:notFound|error|json)\(|\bnew HttpError\b/

function calleeText(expression: Expression): string {
  if (is.isNewExpression(expression)) return `new ${expression.expression.getText()}`
  return is.isCallExpression(expression) ? expression.expression.getText() : ''
}

/** `if (!isOwner) this.error(403, …)` looks like a refusal, and lets the request through. */
export function droppedAnswers(reflector: Reflector, { body }: ActionNode): AnswerWarning[] {
  if (!body || !makesAnswer.test(body.getText())) return []
  return findAll(body, is.isExpressionStatement).flatMap(({ expression }): AnswerWarning[] => {
    const callee = calleeText(expression)
    const isError = callee === 'new HttpError'
    const isAnswer =
      /^this\.(?:notFound|error|json)$/.test(callee) &&
      isJsonResponse(reflector.typesAt([expression])[0]!.getSymbol())
    if (!isError && !isAnswer) return []
    return [
      {
        code: 'DISCARDED_RESULT',
        problem: `${callee}(…) at ${reflector.at(expression)} only makes an answer, which is not sent, and the action goes on.`,
        fix: `Write \`${isError ? 'throw' : 'return'}\` before it.`,
      },
    ]
  })
}
