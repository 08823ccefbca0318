import type { Symbol, Type } from 'typescript/sync'
import type { Reflector } from '../checker/reflector.js'

/** All properties of a type come in one round trip, where `getProperty` takes one for each name. */
export function propertyOf(type: Type, name: string): Symbol | undefined {
  return type.getProperties().find((property) => property.name === name)
}

export function typeOfProperty(reflector: Reflector, type: Type, name: string): Type | undefined {
  const property = propertyOf(type, name)
  if (!property) return undefined
  return reflector.memo(typeOfProperty, property, () => reflector.checker.getTypeOfSymbol(property))
}
