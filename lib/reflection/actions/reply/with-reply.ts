// This folder finds what an action does through its reply: the statuses and headers that it sets, and what it sends.
//
// walk-flow.ts follows each path through a function, and carries a `ReplyState` along (reply-state.ts).
// reply-trace.ts says what each call does to that state. It looks the reply's own methods up in reply-methods.ts,
// and walks into the callbacks and the app's functions that get the reply. ../../names/ tells which function that is.
// Each way out of the action then is an `AnswerPath` (answer-paths.ts), and with-reply-state.ts gives each returned
// answer the status and headers of its paths. So `reply.code(202); return job` is "the job as JSON, with 202".

import type { ClassLikeDeclaration, Node } from 'typescript/ast'
import {
  type ActionAnswers,
  type Answer,
  type AnswerWarning,
  answerWarningCode,
} from '../../../manifest/answer-node.js'
import type { Reflector } from '../../checker/reflector.js'
import { isGeneric } from '../../checker/syntax.js'
import { thisClassOfMember } from '../../names/overrides.js'
import type { ActionNode } from '../action-members.js'
import { type AnswerPath, answerPathsOf, isNothing } from './answer-paths.js'
import { ReplyScope } from './reply-scope.js'
import { mayBeUnanswered, type SendProgress } from './reply-state.js'
import { ReplyTrace } from './reply-trace.js'
import { withReplyState } from './with-reply-state.js'

/** How an action can get at its reply. */
export interface ReplyAccess {
  /** The controller that is being read, which may have inherited the action. */
  controller: ClassLikeDeclaration
  /** The names of the action's parameters that take the reply. */
  replyParameters: Node[]
  /** The controller's other methods may use `this.reply`. */
  methodsUseReply: boolean
}

/** The answers that an action returns and throws, completed by what it does to its reply. */
export function withReply(
  reflector: Reflector,
  action: ActionNode,
  access: ReplyAccess,
  { returned, thrown }: { returned: Answer[]; thrown: Answer[] },
): ActionAnswers {
  if (!isWorthTracing(action, access)) return { answers: [...returned, ...thrown] }
  const trace = traceReply(reflector, action, access)
  const paths = answerPathsOf(reflector, trace.exits)
  const progress = progressWhereNothingIsReturned(paths)
  const alwaysAnswersLater = progress.includes('later') && !progress.some(mayBeUnanswered)
  const sendsLater = trace.sendsInCallback || alwaysAnswersLater

  const isInferred = !action.type && !isGeneric(action)
  const complete = (answer: Answer): Answer[] => withReplyState(reflector, answer, paths, isInferred)
  // An action that sends later returns nothing, and that is no answer of its own.
  const ownAnswers = sendsLater ? returned.filter((answer) => !isNothing(answer)) : returned
  const answers = [...ownAnswers.flatMap(complete), ...trace.answers]
  if (paths.some(leavesAnswerToUnreadCode)) answers.push({ kind: 'foreign' })
  answers.push(...thrown.flatMap(complete))

  const result: ActionAnswers = { answers }
  if (sendsLater) result.sendsLater = true
  if (trace.sendsThrough.size > 0) result.sendsThrough = [...trace.sendsThrough]
  if (trace.followsOverride) result.followsOverride = true
  if (trace.computesStatus) result.anyStatus = 'computed'
  else if (trace.lostAt.length > 0) result.anyStatus = 'unknown'
  if (!sendsLater) result.answerWarnings = unsureAnswerWarnings(reflector, trace, progress)
  return result
}

/** Most actions never see the reply, and following it costs questions to the checker. */
function isWorthTracing(
  { body, type }: ActionNode,
  { replyParameters, methodsUseReply }: ReplyAccess,
): boolean {
  if (!body) return false
  if (replyParameters.length > 0) return true

  const text = body.getText()
  if (/\breply\b|\.(?:send|redirect|code|status|type|header)\(/.test(text)) return true
  if (methodsUseReply && /\b(?:this|super)\b/.test(text)) return true
  // A declared return type does not show the headers in `this.json(value, status, headers)`.
  return type !== undefined && text.includes('this.json(')
}

function traceReply(reflector: Reflector, action: ActionNode, access: ReplyAccess): ReplyTrace {
  const scope = new ReplyScope(reflector, 'action', thisClassOfMember(access.controller, action))
  for (const name of access.replyParameters) scope.bindPart(name, 'reply')
  return new ReplyTrace(action.body!, scope, access.methodsUseReply)
}

function progressWhereNothingIsReturned(paths: AnswerPath[]): SendProgress[] {
  return paths.filter(({ answer }) => answer && isNothing(answer)).flatMap(({ state }) => state.progress)
}

/** `proxy.forward(reply); return reply` may answer anything. */
function leavesAnswerToUnreadCode({ answer, state }: AnswerPath): boolean {
  return !answer && state.progress.includes('unknown')
}

/** A warning if an action returns nothing, and it cannot be told whether an answer is still to come. */
function unsureAnswerWarnings(
  reflector: Reflector,
  trace: ReplyTrace,
  progress: SendProgress[],
): AnswerWarning[] {
  const reason = whyUnsure(reflector, trace, progress)
  if (!reason) return []
  return [
    {
      code: answerWarningCode(trace, 'UNREAD_ANSWER'),
      problem: `${reason}, so an empty answer is sent if none has begun when the action ends.`,
      fix: 'End with `return reply` where the answer comes later, and with `return reply.send()` where it is empty.',
    },
  ]
}

function whyUnsure(
  reflector: Reflector,
  { lostAt }: ReplyTrace,
  progress: SendProgress[],
): string | undefined {
  const [lost] = lostAt
  if (lost && progress.includes('unknown'))
    return `whether the code at ${reflector.at(lost)} answers later cannot be read`
  if (progress.includes('later')) return 'it answers later on some paths only'
  return undefined
}
