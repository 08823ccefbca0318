import { type Type, TypeFlags } from 'typescript/sync'
import type { Reflector } from './reflector.js'

/** `A` and `B` for `A | B`. Any other type is its own only member. */
export function unionMembers(type: Type): readonly Type[] {
  return type.isUnionType() ? type.getTypes() : [type]
}

/** `A` and `B` for `A & B`. Any other type is its own only member. */
export function intersectionMembers(type: Type): readonly Type[] {
  return type.isIntersectionType() ? type.getTypes() : [type]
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
