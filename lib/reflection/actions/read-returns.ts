import { type Expression, type Node, type ParameterDeclaration, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type Signature, type Type, TypeFlags } from 'typescript/sync'
import type { Answer } from '../../manifest/answer-node.js'
import type { Reflector } from '../checker/reflector.js'
import { findAll, isFunction, isGeneric } from '../checker/syntax.js'
import { readType } from '../types/read-type.js'
import { admitsUndefined } from '../types/read-union.js'
import { writtenTypeOf } from '../types/written-type.js'
import { answersOf, awaited } from './answers-of-type.js'

export interface ActionNode extends Node {
  readonly parameters: readonly ParameterDeclaration[]
  readonly type?: Node
  readonly body?: Node
  readonly asteriskToken?: Node
}

export function isUntyped(answer: Answer): boolean {
  return answer.kind === 'json' && answer.type.kind === 'unknown'
}

/** What an action answers by returning. */
export function readReturns(reflector: Reflector, action: ActionNode, signature: () => Signature): Answer[] {
  const { body } = action
  // The expressions of a generic base class have its type parameters; only the signature has their values.
  const generic = isGeneric(action)
  if (!body || generic || action.type || action.asteriskToken) {
    const answers = answersOf(reflector, signature().getReturnType(), action, writtenTypeOf(action))
    if (body && action.asteriskToken)
      return [...answers, ...returnedAnswers(reflector, body).filter(({ kind }) => kind === 'error')]
    // The type `Response` says nothing of its status, but the expressions may.
    if (body && !generic && answers.every(({ kind }) => kind === 'foreign') && answers.length > 0)
      return returnedAnswers(reflector, body).map((answer) => (isUntyped(answer) ? answers[0]! : answer))
    if (!body || generic || !answers.some(isUntyped)) return answers
    const explicit = returnedAnswers(reflector, body).filter(
      (answer) => 'status' in answer || 'cause' in answer || answer.kind === 'error',
    )
    return [...answers, ...explicit]
  }
  const answers = returnedAnswers(reflector, body)
  // `return 'pong'` is a string, as the checker has it, rather than that one text.
  if (
    answers.length === 1 &&
    answers[0]!.kind === 'json' &&
    answers[0]!.type.kind === 'enum' &&
    !answers[0]!.status &&
    !answers[0]!.headers
  ) {
    return answersOf(reflector, signature().getReturnType(), action)
  }
  if (!is.isBlock(body)) return answers
  const last = body.statements.at(-1)
  if (last && (is.isReturnStatement(last) || is.isThrowStatement(last))) return answers
  if (answers.length === 0) return [{ kind: 'void' }]
  const fallsThrough = awaited(reflector, signature().getReturnType()).some(admitsUndefined)
  return fallsThrough ? [...answers, { kind: 'empty' }] : answers
}

/** Each expression is typed alone, since the checker would merge a shape into its supertype. */
function returnedAnswers(reflector: Reflector, body: Node): Answer[] {
  const returned = returnedExpressions(body)
  const expressions = returned.filter((expression) => expression !== undefined)
  reflector.typesAt(expressions)
  const answers = expressions.flatMap((expression) => answersAt(reflector, expression))
  return returned.includes(undefined) ? [...answers, { kind: 'empty' }] : answers
}

export function answersAt(reflector: Reflector, expression: Expression): Answer[] {
  const type = reflector.typesAt([expression])[0]!
  const found = answersOf(reflector, type, expression)
  const hasFallback = is.isBinaryExpression(expression.parent) && expression.parent.left === expression
  const isNeverEmpty = hasFallback && !resolvesToEmpty(reflector, type)
  return splitArgument(
    reflector,
    expression,
    isNeverEmpty ? found.filter(({ kind }) => kind !== 'empty') : found,
  )
}

/** `??` does not look inside a promise. */
function resolvesToEmpty(reflector: Reflector, type: Type): boolean {
  const isEmpty = ({ flags }: Type): boolean => Boolean(flags & (TypeFlags.Null | TypeFlags.Undefined))
  const partsOf = (each: Type): readonly Type[] => (each.isUnionType() ? each.getTypes() : [each])
  return partsOf(type).some(
    (part) => !isEmpty(part) && awaited(reflector, part).flatMap(partsOf).some(isEmpty),
  )
}

/** What a body can return, with undefined for a bare `return`. */
export function returnedExpressions(body: Node): (Expression | undefined)[] {
  const returned = is.isBlock(body)
    ? findAll(body, is.isReturnStatement, (node) => !isFunction(node)).map(({ expression }) => expression)
    : [body as Expression]
  return returned.flatMap((expression) => (expression ? branches(expression) : [undefined]))
}

export function branches(expression: Expression): Expression[] {
  if (is.isParenthesizedExpression(expression) || is.isAwaitExpression(expression)) {
    const inner = branches(expression.expression)
    return inner.length > 1 ? inner : [expression]
  }
  if (is.isConditionalExpression(expression))
    return [...branches(expression.whenTrue), ...branches(expression.whenFalse)]
  if (
    is.isBinaryExpression(expression) &&
    expression.operatorToken.kind === SyntaxKind.QuestionQuestionToken
  ) {
    return [expression.left, ...branches(expression.right)]
  }
  return [expression]
}

/** `this.json(admin ? full : brief)` has two shapes too. */
function splitArgument(reflector: Reflector, expression: Expression, answers: Answer[]): Answer[] {
  if (!is.isCallExpression(expression) || expression.expression.getText() !== 'this.json') return answers
  const [data] = expression.arguments
  const options = data && is.isConditionalExpression(data) ? branches(data) : []
  if (options.length === 0) return answers
  const types = reflector.checker.getTypeAtLocation(options)
  return answers.flatMap((answer): Answer[] =>
    answer.kind === 'json' ? types.map((type) => ({ ...answer, type: readType(reflector, type) })) : [answer],
  )
}
