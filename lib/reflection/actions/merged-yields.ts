import * as is from 'typescript/ast/is'
import type { Signature } from 'typescript/sync'
import type { AnswerWarning } from '../../manifest/answer-node.js'
import type { Reflector } from '../checker/reflector.js'
import { findAll, isFunction, isGeneric } from '../checker/syntax.js'
import { itemsOf } from './read-items.js'
import type { ActionNode } from './read-returns.js'

/** The checker merges a yielded shape into its supertype, whose filter would then drop fields unseen. */
export function mergedYields(
  reflector: Reflector,
  action: ActionNode,
  signature: () => Signature,
): AnswerWarning[] {
  if (!action.asteriskToken || action.type || !action.body || isGeneric(action)) return []
  const items = itemsOf(reflector, signature().getReturnType())
  if (!items) return []
  const kept = items.isUnionType() ? items.getTypes() : [items]
  const names = new Set(kept.flatMap((type) => type.getProperties().map(({ name }) => name)))
  const yielded = findAll(action.body, is.isYieldExpression, (node) => !isFunction(node)).flatMap(
    ({ asteriskToken, expression }) => (expression && !asteriskToken ? [expression] : []),
  )
  const lost = reflector
    .typesAt(yielded)
    .flatMap((type) => (type.isObjectType() && !type.getProperty('then') ? type.getProperties() : []))
    .find(({ name }) => !names.has(name))
  if (!lost) return []
  return [
    {
      code: 'UNREAD_ANSWER',
      problem: `the inferred type of its items lacks the field "${lost.name}" that one of them has, so that field is not sent.`,
      fix: 'Declare the return type, such as AsyncGenerator<Brief | Full>.',
    },
  ]
}
