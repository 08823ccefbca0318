import type { Expression } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type Type, TypeFlags } from 'typescript/sync'
import type { Answer } from '../../manifest/answer-node.js'
import type { Reflector } from '../checker/reflector.js'
import { unionMembers } from '../checker/type-parts.js'
import { readType } from '../types/read-type.js'
import { answersOfType, withCheckedType } from './answers-of-type.js'
import { awaitedTypes } from './awaited-types.js'
import { branchesOf } from './returned-expressions.js'

/** What returning one of the expressions of `branchesOf` answers. */
export function answersOfExpression(reflector: Reflector, expression: Expression): Answer[] {
  const type = reflector.typeAt(expression)
  let answers = answersOfType(reflector, type, expression)
  // The `user` in `user ?? this.notFound()` is never returned when it is missing.
  if (hasFallback(expression) && !mayResolveToMissing(reflector, type))
    answers = answers.filter(({ kind }) => kind !== 'empty')
  return splitJsonArgument(reflector, expression, answers)
}

function hasFallback(expression: Expression): boolean {
  const { parent } = expression
  return is.isBinaryExpression(parent) && parent.left === expression
}

/** `??` does not look inside a promise, so `findUser() ?? fallback` may still come to null. */
function mayResolveToMissing(reflector: Reflector, type: Type): boolean {
  const isMissing = ({ flags }: Type): boolean => Boolean(flags & (TypeFlags.Null | TypeFlags.Undefined))
  return unionMembers(type)
    .filter((member) => !isMissing(member))
    .some((member) => awaitedTypes(reflector, member).flatMap(unionMembers).some(isMissing))
}

/** `this.json(isAdmin ? full : brief)` has two shapes, which the checker would merge into one. */
function splitJsonArgument(reflector: Reflector, expression: Expression, answers: Answer[]): Answer[] {
  if (!is.isCallExpression(expression) || expression.expression.getText() !== 'this.json') return answers
  const [data] = expression.arguments
  if (!data || !is.isConditionalExpression(data)) return answers

  const branches = branchesOf(data)
  const types = reflector.typesAt(branches)
  return answers.flatMap((answer): Answer[] => {
    if (answer.kind !== 'json') return [answer]
    return types.map((type, index) =>
      withCheckedType(reflector, { ...answer, type: readType(reflector, type) }, type, branches[index]!),
    )
  })
}
