import type { Expression } from 'typescript/ast'
import type { Answer } from '../../../manifest/answer-node.js'
import type { Reflector } from '../../checker/reflector.js'
import { readReturnedError } from '../../throws/read-throws.js'
import { answersOfExpression } from '../answers-of-expression.js'
import { branchesOf } from '../returned-expressions.js'
import type { ReplyState } from './reply-state.js'
import { withHeader } from './set-headers.js'
import type { FunctionExit } from './walk-flow.js'

/** One way out of an action: what it answers there, and the reply as it is by then. */
export interface AnswerPath {
  /** Undefined where the action returns its reply. */
  answer: Answer | undefined
  state: ReplyState
  /** It is a `return` without a value, or the end of the body. */
  isBareReturn?: boolean
}

const anyStream: Answer = { kind: 'stream', type: { kind: 'unknown' } }

/** Whether an answer is `void` or `undefined`, without a status. A `null` counts as a value. */
export function isNothing(answer: Answer): boolean {
  if (answer.kind === 'void') return !answer.status
  return answer.kind === 'empty' && !answer.null
}

export function answerPathsOf(reflector: Reflector, exits: FunctionExit[]): AnswerPath[] {
  return exits.flatMap(({ kind, expression, state }): AnswerPath[] => {
    if (kind === 'yield') return [{ answer: anyStream, state }]
    if (!expression) return [{ answer: { kind: 'empty' }, state, isBareReturn: true }]
    if (kind === 'throw') return pathsOfThrow(reflector, expression, state)
    return branchesOf(expression).flatMap((branch) => pathsOfReturn(reflector, branch, state))
  })
}

/** A `throw` matters here only for the headers that were set before it, such as `Retry-After`. */
function pathsOfThrow(reflector: Reflector, error: Expression, state: ReplyState): AnswerPath[] {
  if (state.headers.length === 0) return []
  return readReturnedError(reflector, reflector.typeAt(error), error).map((answer) => ({ answer, state }))
}

function pathsOfReturn(reflector: Reflector, value: Expression, state: ReplyState): AnswerPath[] {
  const answers = answersOfExpression(reflector, value)
  if (answers.length === 0) return [{ answer: undefined, state }]
  return answers.map((answer) => ({ answer, state: withHeadersOfAnswer(state, answer) }))
}

/** Adds the headers that an answer brings itself, as in `this.json(value, status, headers)`. */
function withHeadersOfAnswer(state: ReplyState, answer: Answer): ReplyState {
  const { headers = [], mediaTypes, mayBeUnlabelled } = answer
  const withHeaders = headers.reduce(withHeader, state)
  if (!mediaTypes) return withHeaders
  const earlier = mayBeUnlabelled ? state.mediaTypes : []
  return { ...withHeaders, mediaTypes: [...mediaTypes, ...earlier] }
}
