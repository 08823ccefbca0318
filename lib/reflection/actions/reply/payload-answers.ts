import type { Expression } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { TypeFlags } from 'typescript/sync'
import type { Answer } from '../../../manifest/answer-node.js'
import type { FieldNode, TypeNode } from '../../../manifest/type-node.js'
import { isGeneric } from '../../checker/syntax.js'
import { readType } from '../../types/read-type.js'
import { admitsUndefined } from '../../types/read-union.js'
import { answersOf } from '../answers-of-type.js'
import { answerHeadersOf, type ReplyState } from './reply-state.js'
import type { ReplyScope } from './reply-scope.js'

/** What `reply.send(payload)` answers. The JSON of an action is named by `@ApiResponse`, a helper's by its type. */
export function payloadAnswers(
  scope: ReplyScope,
  payload: Expression,
  state: ReplyState,
  byHelper: boolean,
): Answer[] {
  const { reflector } = scope
  const type = scope.typeOf(payload)
  const parts = type.isUnionType() ? type.getTypes() : [type]
  if (parts.every(({ flags }) => flags & TypeFlags.StringLike)) {
    const types = [...new Set(state.types.map((each) => each ?? 'text/plain'))]
    return [{ kind: 'binary', ...answerHeadersOf({ ...state, types }) }]
  }
  const envelope = byHelper && isGeneric(payload) && readEnvelope(scope, payload)
  if (envelope) return [{ kind: 'sent', type: envelope, ...answerHeadersOf(state) }]
  return answersOf(reflector, type, payload).map((answer): Answer => {
    if (answer.kind === 'empty') return { kind: 'void', ...answerHeadersOf(state) }
    if (answer.kind !== 'json') return { ...answerHeadersOf(state), ...answer }
    return byHelper
      ? { ...answer, ...answerHeadersOf(state), kind: 'sent' }
      : {
          kind: 'undeclared',
          cause: 'reply',
          at: reflector.at(payload),
          traced: true,
          ...answerHeadersOf(state),
        }
  })
}

/** In `ok<T>(reply, data: T)`, the type of `{ data }` has T. Field by field, it has what the helper was given. */
function readEnvelope(scope: ReplyScope, payload: Expression): TypeNode | undefined {
  if (!is.isObjectLiteralExpression(payload)) return undefined
  const fields: FieldNode[] = []
  for (const property of payload.properties) {
    const isPlain = is.isPropertyAssignment(property) || is.isShorthandPropertyAssignment(property)
    if (!isPlain || !is.isIdentifier(property.name)) return undefined
    const value = is.isPropertyAssignment(property) ? property.initializer : property.name
    const type = scope.typeOf(value)
    fields.push({
      name: property.name.text,
      type: readEnvelope(scope, value) ?? readType(scope.reflector, type),
      ...(admitsUndefined(type) && { optional: true }),
    })
  }
  return { kind: 'object', fields }
}
