import type { Node } from 'typescript/ast'
import type { Signature } from 'typescript/sync'
import type { ActionAnswers, Answer } from '../../manifest/answer-node.js'
import type { Reflector } from '../checker/reflector.js'
import { isGeneric } from '../checker/syntax.js'
import { type ActionNode, isUntyped, readReturns } from './read-returns.js'
import { droppedAnswers } from './dropped-answers.js'
import { mergedYields } from './merged-yields.js'
import { withReply } from './reply/with-reply.js'
import { ReplyTrace } from './reply/reply-trace.js'

interface ActionSurroundings {
  thrown: Answer[]
  /** The names of the action's parameters that take the reply. */
  replyParameters: Node[]
  /** The controller's other methods may use its reply. */
  sharesReply: boolean
}

/** Most actions never see the reply, and following it costs questions to the checker. */
function mayLabel({ body, type }: ActionNode, { replyParameters, sharesReply }: ActionSurroundings): boolean {
  if (!body) return false
  if (replyParameters.length > 0) return true
  const text = body.getText()
  return (
    /\breply\b|\.(?:send|redirect|code|status|type|header)\(/.test(text) ||
    (sharesReply && /\bthis\b/.test(text)) ||
    (type !== undefined && text.includes('this.json('))
  )
}

/** Every way in which an action can end. */
export function readAnswers(
  reflector: Reflector,
  action: ActionNode,
  signature: () => Signature,
  around: ActionSurroundings,
): ActionAnswers {
  const { thrown, replyParameters, sharesReply } = around
  const returns = readReturns(reflector, action, signature)
  const trace =
    mayLabel(action, around) && new ReplyTrace(reflector, action.body!, replyParameters, sharesReply)
  const {
    answers,
    answerWarnings = [],
    ...sending
  }: ActionAnswers = trace
    ? withReply(trace, returns, thrown, !action.type && !isGeneric(action))
    : { answers: [...returns, ...thrown] }
  const warnings = [
    ...answerWarnings,
    ...mergedYields(reflector, action, signature),
    ...droppedAnswers(reflector, action),
  ]
  const declared =
    action.type && !returns.some(isUntyped) && !/^(?:Promise<)?(?:any|unknown)>?$/.test(action.type.getText())
  return {
    answers: [...new Map(answers.map((answer) => [JSON.stringify(answer), answer])).values()],
    ...(declared && { declared: true }),
    ...sending,
    ...(warnings.length > 0 && { answerWarnings: warnings }),
  }
}
