import type { Expression, Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { TypeFlags } from 'typescript/sync'
import type { Answer } from '../../../manifest/answer-node.js'
import type { FieldNode, TypeNode } from '../../../manifest/type-node.js'
import { isGeneric } from '../../checker/syntax.js'
import { unionMembers } from '../../checker/type-parts.js'
import { readType } from '../../types/read-type.js'
import { admitsUndefined } from '../../types/read-union.js'
import { answersOfType } from '../answers-of-type.js'
import { bytesAnswer } from './reply-methods.js'
import type { ReplyScope } from './reply-scope.js'
import { answerHeadersOf, type ReplyState } from './reply-state.js'

/**
 * What `reply.send(payload)` answers. JSON that a helper sends is described by its own type.
 * JSON that the action sends itself needs an `@ApiResponse`, so it is `undeclared` here.
 */
export function payloadAnswers(scope: ReplyScope, payload: Expression, state: ReplyState): Answer[] {
  const { reflector, isInHelper } = scope
  const type = scope.typeOf(payload)
  const isText = unionMembers(type).every(({ flags }) => flags & TypeFlags.StringLike)
  if (isText) return [bytesAnswer(state, 'text/plain')]

  const headers = answerHeadersOf(state)
  if (isInHelper && isGeneric(payload)) {
    const literal = readObjectLiteral(scope, payload)
    if (literal) return [{ kind: 'sent', type: literal, ...headers }]
  }
  return answersOfType(reflector, type, payload).map((answer): Answer => {
    if (answer.kind === 'empty') return { kind: 'void', ...headers }
    if (answer.kind !== 'json') return { ...headers, ...answer }
    if (isInHelper) return { ...answer, ...headers, kind: 'sent' }
    return { kind: 'undeclared', cause: 'reply', at: reflector.at(payload), traced: true, ...headers }
  })
}

/**
 * In `function ok<T>(reply, data: T) { reply.send({ data }) }`, the type of the literal only has `T`.
 * Read field by field, it has the type of the argument. Undefined if a member is a spread, a method or the like.
 */
function readObjectLiteral(scope: ReplyScope, literal: Node): TypeNode | undefined {
  if (!is.isObjectLiteralExpression(literal)) return undefined
  const fields: FieldNode[] = []
  for (const property of literal.properties) {
    const field = readProperty(scope, property)
    if (!field) return undefined
    fields.push(field)
  }
  return { kind: 'object', fields }
}

function readProperty(scope: ReplyScope, property: Node): FieldNode | undefined {
  if (!is.isPropertyAssignment(property) && !is.isShorthandPropertyAssignment(property)) return undefined
  if (!is.isIdentifier(property.name)) return undefined

  const value = is.isPropertyAssignment(property) ? property.initializer : property.name
  const valueType = scope.typeOf(value)
  const type = readObjectLiteral(scope, value) ?? readType(scope.reflector, valueType)
  const field: FieldNode = { name: property.name.text, type }
  if (admitsUndefined(valueType)) field.optional = true
  return field
}
