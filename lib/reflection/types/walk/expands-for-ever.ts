import { ObjectFlags, type Type } from 'typescript/sync'
import { typeArgumentsOf } from '../../checker/kept-answers.js'
import { isBuiltIn } from '../../checker/known-types.js'
import type { Reflector } from '../../checker/reflector.js'
import type { OpenType } from '../../checker/type-walk.js'

/** How often a generic may contain itself with growing arguments, and how deep an argument may be before it counts as grown. */
const maxExpansions = 8

/** How many of the types around one are searched for its generic. A longer cycle ends at the limit of size. */
const maxDistance = 200

/** A literal or a tuple grows in length, as with `${Path}.next` and `[...Items, 0]`. */
const maxLiteralLength = 128

/** The id of a type's alias, class or interface. Built-ins have none here, since `Array` may nest at any depth. */
export function ownSymbolId(type: Type): number | undefined {
  const symbol = type.getAliasSymbol() ?? type.getSymbol()
  return isBuiltIn(symbol) ? undefined : symbol?.id
}

/**
 * Whether a generic contains itself with ever new arguments, as `interface Nest<T> { inner: Nest<T[]> }` does.
 * `Role<'a'>` inside `Role<'b'>`, or `DeepPartial<Order>` inside `DeepPartial<User>`, comes to an end: there are only
 * so many small arguments.
 */
export function expandsForEver(reflector: Reflector, open: OpenType): boolean {
  if (!open.symbolId) return false
  const expansions = typesAround(open).filter(({ symbolId }) => symbolId === open.symbolId)
  if (expansions.length <= maxExpansions) return false
  // The checker's type stays the same where only the written rules grow, as with `Nest<T | Mail>`.
  const repeats = expansions.filter(({ type }) => type.id === open.type.id)
  return repeats.length > maxExpansions || isDeeperThan(reflector, open.type, maxExpansions)
}

function typesAround({ outer }: OpenType): OpenType[] {
  const around: OpenType[] = []
  for (let each = outer; each && around.length < maxDistance; each = each.outer) around.push(each)
  return around
}

function isDeeperThan(reflector: Reflector, type: Type, depth: number): boolean {
  if (type.isStringLiteralType()) return type.value.length > maxLiteralLength
  const parts = argumentsOrMembers(reflector, type)
  // The checker does not show what `{ value: T }` was made from.
  if (parts.length === 0) return type.isObjectType() && Boolean(type.objectFlags & ObjectFlags.Instantiated)
  if (depth === 0 || (type.isTupleType() && parts.length > maxLiteralLength)) return true
  return parts.some((part) => isDeeperThan(reflector, part, depth - 1))
}

/** `Book` for `Page<Book>`, and the members of a union or an intersection that has no name. */
function argumentsOrMembers(reflector: Reflector, type: Type): readonly Type[] {
  if (type.getAliasSymbol()) return type.getAliasTypeArguments()
  if (type.isUnionType() || type.isIntersectionType()) return type.getTypes()
  if (type.isClassOrInterface() || !type.isTypeReference()) return []
  return typeArgumentsOf(reflector, type)
}
