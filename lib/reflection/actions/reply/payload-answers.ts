import type { Expression } from 'typescript/ast'
import { TypeFlags } from 'typescript/sync'
import type { Answer } from '../../../manifest/answer-node.js'
import { answersOf } from '../answers-of-type.js'
import { labelsOf, type ReplyState } from './reply-state.js'
import type { Scope } from './scope.js'

/** What `reply.send(payload)` answers. The JSON of an action is named by `@ApiResponse`, a helper's by its type. */
export function payloadAnswers(
  scope: Scope,
  payload: Expression,
  state: ReplyState,
  byHelper: boolean,
): Answer[] {
  const { reflector } = scope
  const type = scope.typeOf(payload)
  const parts = type.isUnionType() ? type.getTypes() : [type]
  if (parts.every(({ flags }) => flags & TypeFlags.StringLike)) {
    const types = [...new Set(state.types.map((each) => each ?? 'text/plain'))]
    return [{ kind: 'binary', ...labelsOf({ ...state, types }) }]
  }
  return answersOf(reflector, type, payload).map((answer): Answer => {
    if (answer.kind === 'empty') return { kind: 'void', ...labelsOf(state) }
    if (answer.kind !== 'json') return { ...labelsOf(state), ...answer }
    return byHelper
      ? { ...answer, ...labelsOf(state), kind: 'sent' }
      : { kind: 'undeclared', cause: 'reply', at: reflector.at(payload), ...labelsOf(state) }
  })
}
