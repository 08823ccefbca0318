import type { ActionAnswers, Answer, AnswerWarning } from '../../../manifest/answer-node.js'
import { type AnswerPath, answerPathsOf, isNothing, withReplyState } from './answer-paths.js'
import type { ReplyTrace } from './reply-trace.js'

/** An action's answers, given what it does to its reply on the way to each. */
export function withReply(
  trace: ReplyTrace,
  returns: Answer[],
  thrown: Answer[],
  isInferred: boolean,
): ActionAnswers {
  const endings = answerPathsOf(trace)
  const bare = endings.filter(({ answer }) => answer && isNothing(answer))
  const progress = new Set(bare.flatMap(({ state }) => state.progress))
  const mayEnd = progress.has('open') || progress.has('unknown')
  const sendsLater = trace.sendsInCallback || (progress.has('later') && !mayEnd)
  // An action that sends on its own returns nothing, which is then no answer of its own.
  const kept = sendsLater ? returns.filter((answer) => !isNothing(answer)) : returns
  const isHandedOn = ({ answer, state }: AnswerPath): boolean => !answer && state.progress.includes('unknown')
  const answers = [
    ...kept.flatMap((answer) => withReplyState(trace.scope.reflector, answer, endings, isInferred)),
    ...trace.answers,
    ...(endings.some(isHandedOn) ? [{ kind: 'foreign' } as const] : []),
    ...thrown.flatMap((answer) => withReplyState(trace.scope.reflector, answer, endings, isInferred)),
  ]
  const anyStatus = trace.computesStatus ? 'computed' : trace.lostAt.length > 0 && 'unknown'
  const doubt = sendsLater ? undefined : unreadAnswerWarning(trace, progress)
  return {
    answers,
    ...(sendsLater && { sendsLater }),
    ...(trace.sendsThrough.size > 0 && { sendsThrough: [...trace.sendsThrough] }),
    ...(anyStatus && { anyStatus }),
    ...(doubt && { answerWarnings: [doubt] }),
  }
}

/** `progress` is that of the paths on which the action returns nothing. */
function unreadAnswerWarning(
  { lostAt: [lost], scope }: ReplyTrace,
  progress: Set<string>,
): AnswerWarning | undefined {
  const cause =
    lost && progress.has('unknown')
      ? `whether the code at ${scope.reflector.at(lost)} answers later cannot be read`
      : progress.has('later') && 'it answers later on some paths only'
  if (!cause) return undefined
  return {
    code: 'UNREAD_ANSWER',
    problem: `${cause}, so an empty answer is sent if none has begun when the action ends.`,
    fix: 'End with `return reply` where the answer comes later, and with `return reply.send()` where it is empty.',
  }
}
