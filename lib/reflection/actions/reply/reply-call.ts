import type { CallExpression, Expression } from 'typescript/ast'
import type { Answer } from '../../../manifest/answer-node.js'
import type { ReplyScope } from './reply-scope.js'
import type { ReplyState } from './reply-state.js'

/** A call that acts on the reply, and the ways to tell the trace what it does. */
export interface ReplyCall {
  node: CallExpression
  /** `send` for `reply.send(…)`. */
  name: string
  scope: ReplyScope
  addAnswer(answer: Answer): void
  /** The answers for the payload of `reply.send(payload)`, without their status. */
  readPayload(payload: Expression, state: ReplyState): Answer[]
  /** The call answers some time after it has returned, as `reply.sendFile(…)` does. */
  noteLaterSend(): void
  noteComputedStatus(): void
  /** What the call does to the reply cannot be read. Gives the state after it. */
  loseTrack(state: ReplyState): ReplyState
}

/** Gives the state of the reply after a call. */
export type ReplyMethod = (state: ReplyState, call: ReplyCall) => ReplyState
