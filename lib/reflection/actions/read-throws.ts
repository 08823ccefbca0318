import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Type } from 'typescript/sync'
import type { Answer } from '../../manifest/answer-node.js'
import { ancestry, isClass } from '../checker/class-chain.js'
import { isHttpErrorStatus } from '../checker/known-types.js'
import type { Reflector } from '../checker/reflector.js'
import { findAll } from '../checker/syntax.js'
import { readStatuses, statusesAt } from './read-statuses.js'

export function readThrows(reflector: Reflector, body: Node): Answer[] {
  return findAll(body, is.isThrowStatement).flatMap(({ expression }) => {
    const thrown = reflector.checker.getTypeAtLocation(expression)
    const statuses = (thrown.isUnionType() ? thrown.getTypes() : [thrown]).flatMap((type) =>
      reflector.memo(readThrows, type.id, () => thrownStatuses(reflector, type)),
    )
    return statuses.map((status): Answer => ({ kind: 'error', status }))
  })
}

export function thrownStatuses(reflector: Reflector, error: Type): number[] {
  const property = error.isObjectType() ? error.getProperty('statusCode') : undefined
  if (!property || !isHttpErrorStatus(property)) return []
  const typed = readStatuses(reflector.checker.getTypeOfSymbol(property))
  const declaration = error.getSymbol()?.valueDeclaration?.resolve()
  if (typed || !declaration || !isClass(declaration)) return typed ?? []
  // A subclass usually fixes its status in `super(403, …)`, which no type shows.
  const heir = ancestry(reflector, declaration).chain.at(-2)
  const call =
    heir && findAll(heir, is.isCallExpression).find(({ expression }) => expression.getText() === 'super')
  return statusesAt(reflector, call?.arguments[0]) ?? []
}
