import type { Type } from 'typescript/sync'
import { fastifyRole, isBuiltInNamed, isJsonResponse } from '../checker/known-types.js'
import type { Reflector } from '../checker/reflector.js'

/**
 * The types that awaiting a value may give: `User` and `null` for `Promise<User> | null`.
 * Fastify's reply has a `then` too, so the checker's own awaited type would lose it.
 */
export function awaitedTypes(reflector: Reflector, type: Type): Type[] {
  if (type.isUnionType()) {
    const members = type.getTypes()
    const awaited = members.flatMap((member) => awaitedTypes(reflector, member))
    // A union without promises stays whole, and so keeps its name.
    return areSame(awaited, members) ? [type] : awaited
  }
  if (!type.isObjectType() && !type.isIntersectionType()) return [type]
  return reflector.memo(awaitedTypes, type.id, () => awaitedObject(reflector, type))
}

function areSame(a: readonly Type[], b: readonly Type[]): boolean {
  return a.length === b.length && a.every((type, index) => type === b[index])
}

function awaitedObject(reflector: Reflector, type: Type): Type[] {
  const { checker } = reflector
  const symbol = type.getSymbol()
  if (isBuiltInNamed(symbol, 'Promise') && type.isTypeReference())
    return awaitedTypes(reflector, checker.getTypeArguments(type)[0]!)
  // These two are common, and listing their members would take a round trip.
  if (isJsonResponse(symbol) || symbol?.name === 'Array') return [type]

  // Another thenable, such as a query builder.
  const hasThen = type.getProperties().some(({ name }) => name === 'then')
  if (!hasThen || fastifyRole(type)) return [type]
  return [checker.getAwaitedType(type) ?? type]
}
