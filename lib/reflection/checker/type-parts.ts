import { type Type, TypeFlags } from 'typescript/sync'
import { typeArgumentsOf } from './kept-answers.js'
import { isBuiltInNamed } from './known-types.js'
import type { Reflector } from './reflector.js'

/** `A` and `B` for `A | B`. Any other type is its own only member. */
export function unionMembers(type: Type): readonly Type[] {
  return type.isUnionType() ? type.getTypes() : [type]
}

/** `A` and `B` for `A & B`. Any other type is its own only member. */
export function intersectionMembers(type: Type): readonly Type[] {
  return type.isIntersectionType() ? type.getTypes() : [type]
}

/** The members of a union or an intersection, and else a type's arguments and the values of its index signatures. */
export function innerTypes(reflector: Reflector, type: Type): readonly Type[] {
  if (type.isUnionType() || type.isIntersectionType()) return type.getTypes()
  if (!type.isObjectType()) return []
  return reflector.memo(innerTypes, type.id, () => {
    const typeArguments = type.isTypeReference() ? typeArgumentsOf(reflector, type) : []
    // The values of an array's index signature are its items, which spares a question.
    if (isBuiltInNamed(type.getSymbol(), 'Array')) return [...typeArguments, ...type.getAliasTypeArguments()]
    const values = type.getIndexInfos().map(({ valueType }) => valueType)
    return [...typeArguments, ...type.getAliasTypeArguments(), ...values]
  })
}

export function admitsNull(type: Type): boolean {
  return unionMembers(type).some(({ flags }) => flags & TypeFlags.Null)
}

/** The type at the end of a path of properties: `typeAtPath(reflector, T, 'a', 'b')` is `T['a']['b']`. */
export function typeAtPath(
  reflector: Reflector,
  start: Type | undefined,
  ...path: string[]
): Type | undefined {
  let type = start
  for (const name of path) {
    const property = type?.getProperty(name)
    if (!property) return undefined
    type = reflector.checker.getTypeOfSymbol(property)
  }
  return type
}
