import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Type } from 'typescript/sync'
import type { Answer } from '../../manifest/answer-node.js'
import type { Reflector } from '../checker/reflector.js'
import { isGeneric } from '../checker/syntax.js'
import { admitsUndefined } from '../types/read-union.js'
import { writtenTypeOf } from '../types/written-type.js'
import { type ActionMember, signatureOf } from './action-members.js'
import { answersOfExpression } from './answers-of-expression.js'
import { answersOfType } from './answers-of-type.js'
import { awaitedTypes } from './awaited-types.js'
import { returnedExpressions } from './returned-expressions.js'

/** Whether an answer is JSON of the type `unknown` or `any`. */
export function isUntyped(answer: Answer): boolean {
  return answer.kind === 'json' && answer.type.kind === 'unknown'
}

/** What an action answers by returning. */
export function readReturns(reflector: Reflector, member: ActionMember): Answer[] {
  const { action } = member
  const { body } = action
  if (!body) return answersOfSignature(reflector, member)
  if (action.asteriskToken) return answersOfGenerator(reflector, member, body)
  // In a base class `Crud<T>`, the expressions have the type `T`. Only the signature knows what that stands for.
  if (isGeneric(action)) return answersOfSignature(reflector, member)
  if (action.type) return declaredAnswers(reflector, member, body)
  return inferredAnswers(reflector, member, body)
}

function returnTypeOf(reflector: Reflector, member: ActionMember): Type {
  return signatureOf(reflector, member).getReturnType()
}

function answersOfSignature(reflector: Reflector, member: ActionMember): Answer[] {
  const { action } = member
  return answersOfType(reflector, returnTypeOf(reflector, member), action, writtenTypeOf(action))
}

/** Each returned expression is typed alone. In their union, the checker would merge a shape into its supertype. */
function answersOfBody(reflector: Reflector, body: Node): Answer[] {
  const returned = returnedExpressions(body)
  const expressions = returned.filter((expression) => expression !== undefined)
  // This fetches all their types in one round trip.
  reflector.typesAt(expressions)
  const answers = expressions.flatMap((expression) => answersOfExpression(reflector, expression))
  const hasBareReturn = returned.includes(undefined)
  return hasBareReturn ? [...answers, { kind: 'empty' }] : answers
}

/** A generator answers with its items, or with an error that it returns. */
function answersOfGenerator(reflector: Reflector, member: ActionMember, body: Node): Answer[] {
  const items = answersOfSignature(reflector, member)
  const errors = answersOfBody(reflector, body).filter(({ kind }) => kind === 'error')
  return [...items, ...errors]
}

/** The declared return type decides. The body is read only where that type says too little. */
function declaredAnswers(reflector: Reflector, member: ActionMember, body: Node): Answer[] {
  const declared = answersOfSignature(reflector, member)
  // The type `Response` shows no status, but `new Response(null, { status: 204 })` does.
  const isWebResponse = declared.length > 0 && declared.every(({ kind }) => kind === 'foreign')
  if (isWebResponse)
    return answersOfBody(reflector, body).map((answer) => (isUntyped(answer) ? declared[0]! : answer))

  // The type `unknown` shows no status either, but `this.notFound()` does.
  if (declared.some(isUntyped)) return [...declared, ...answersOfBody(reflector, body).filter(choosesStatus)]
  return declared
}

function choosesStatus(answer: Answer): boolean {
  if (answer.kind === 'error' || answer.kind === 'undeclared') return true
  return 'status' in answer
}

function inferredAnswers(reflector: Reflector, member: ActionMember, body: Node): Answer[] {
  const answers = answersOfBody(reflector, body)
  // `return 'pong'` answers a string, as the signature has it, and not that one text.
  if (answers.length === 1 && isPlainConstant(answers[0]!))
    return answersOfType(reflector, returnTypeOf(reflector, member), member.action)

  if (endsWithExit(body)) return answers
  if (answers.length === 0) return [{ kind: 'void' }]
  // The last statement may be an `if` or a `switch` that returns on every path. The checker knows whether it does.
  const mayReachEnd = awaitedTypes(reflector, returnTypeOf(reflector, member)).some(admitsUndefined)
  return mayReachEnd ? [...answers, { kind: 'empty' }] : answers
}

function isPlainConstant(answer: Answer): boolean {
  if (answer.kind !== 'json' || answer.type.kind !== 'enum') return false
  return !answer.status && !answer.headers
}

/** Whether a body is an expression, or ends with `return` or `throw`. */
function endsWithExit(body: Node): boolean {
  if (!is.isBlock(body)) return true
  const last = body.statements.at(-1)
  if (!last) return false
  return is.isReturnStatement(last) || is.isThrowStatement(last)
}
