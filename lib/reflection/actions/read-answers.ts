import type { ActionAnswers, Answer } from '../../manifest/answer-node.js'
import type { Reflector } from '../checker/reflector.js'
import type { ActionMember, ActionNode } from './action-members.js'
import { droppedAnswerWarnings } from './dropped-answer-warnings.js'
import { mergedTypeWarnings } from './merged-type-warnings.js'
import { mergedYieldWarnings } from './merged-yield-warnings.js'
import { isUntyped, readReturns } from './read-returns.js'
import { type ReplyAccess, withReply } from './reply/with-reply.js'

/** Every way in which an action can end: by returning, by throwing, or by sending through its reply. */
export function readAnswers(
  reflector: Reflector,
  member: ActionMember,
  replyAccess: ReplyAccess,
  thrown: Answer[],
): ActionAnswers {
  const { action } = member
  const returned = readReturns(reflector, member)
  const {
    answers,
    answerWarnings = [],
    ...sending
  } = withReply(reflector, action, replyAccess, { returned, thrown })
  const warnings = [
    ...answerWarnings,
    ...mergedYieldWarnings(reflector, member),
    ...mergedTypeWarnings(reflector, action),
    ...droppedAnswerWarnings(reflector, action),
  ]

  const result: ActionAnswers = { answers: withoutDuplicates(answers) }
  if (declaresReturnType(action, returned)) result.declared = true
  Object.assign(result, sending)
  if (warnings.length > 0) result.answerWarnings = warnings
  return result
}

function withoutDuplicates(answers: Answer[]): Answer[] {
  const byContent = new Map(answers.map((answer) => [JSON.stringify(answer), answer]))
  return [...byContent.values()]
}

/** A return type such as `Promise<unknown>` declares nothing. */
function declaresReturnType({ type }: ActionNode, returned: Answer[]): boolean {
  if (!type || returned.some(isUntyped)) return false
  return !/^(?:Promise<)?(?:any|unknown)>?$/.test(type.getText())
}
