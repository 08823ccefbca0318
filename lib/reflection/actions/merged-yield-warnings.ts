import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Type } from 'typescript/sync'
import type { AnswerWarning } from '../../manifest/answer-node.js'
import type { Reflector } from '../checker/reflector.js'
import { isGeneric } from '../checker/syntax.js'
import { unionMembers } from '../checker/type-parts.js'
import { findInOwnCode } from '../names/function-syntax.js'
import { type ActionMember, signatureOf } from './action-members.js'
import { itemTypeOf } from './item-type.js'

/**
 * For a generator that yields both a `Brief` and a `Full extends Brief`, the checker infers items of `Brief` alone.
 * Items are filtered by their type, so the extra fields of `Full` would be dropped unseen.
 */
export function mergedYieldWarnings(reflector: Reflector, member: ActionMember): AnswerWarning[] {
  const { action } = member
  if (!action.asteriskToken || !action.body) return []
  if (action.type || isGeneric(action)) return []
  const itemType = itemTypeOf(reflector, signatureOf(reflector, member).getReturnType())
  if (!itemType) return []

  const sentFields = new Set(unionMembers(itemType).flatMap(propertyNames))
  const lostField = reflector
    .typesAt(yieldedValues(action.body))
    .filter(isPlainObject)
    .flatMap(propertyNames)
    .find((name) => !sentFields.has(name))
  if (lostField === undefined) return []
  return [
    {
      code: 'UNREAD_ANSWER',
      problem: `the inferred type of its items lacks the field "${lostField}" that one of them has, so that field is not sent.`,
      fix: 'Declare the return type, such as AsyncGenerator<Brief | Full>.',
    },
  ]
}

/** The operand of each `yield`. That of a `yield*` is no item. */
function yieldedValues(body: Node): Node[] {
  return findInOwnCode(body, is.isYieldExpression)
    .filter(({ asteriskToken }) => !asteriskToken)
    .map(({ expression }) => expression)
    .filter((expression) => expression !== undefined)
}

/** A promise is awaited before it is yielded, so its own members are no fields. */
function isPlainObject(type: Type): boolean {
  return type.isObjectType() && !type.getProperty('then')
}

function propertyNames(type: Type): string[] {
  return type.getProperties().map(({ name }) => name)
}
