// Answers that the checker's client does not keep. Kept here, they can be asked ahead for many types at once.

import type { Symbol, Type, TypeReference } from 'typescript/sync'
import type { Reflector } from './reflector.js'

const symbolTypes = (): Map<Symbol, Type> => new Map()

/** The types of properties, in one round trip for all that are not known yet. */
export function typesOfSymbols(reflector: Reflector, symbols: readonly Symbol[]): Type[] {
  const known = reflector.once(symbolTypes)
  const unknown = symbols.filter((symbol) => !known.has(symbol))
  if (unknown.length > 0) {
    const types = reflector.checker.getTypeOfSymbol(unknown)
    types.forEach((type, index) => known.set(unknown[index]!, type))
  }
  return symbols.map((symbol) => known.get(symbol)!)
}

/** `[User]` for `User[]`. Pass `answer` if a batch has brought it. */
export function typeArgumentsOf(
  reflector: Reflector,
  type: TypeReference,
  answer?: readonly Type[],
): readonly Type[] {
  return reflector.memo(typeArgumentsOf, type, () => answer ?? reflector.checker.getTypeArguments(type))
}

/** A type's property of one name. */
export function propertyOf(reflector: Reflector, type: Type, name: string): Symbol | undefined {
  return reflector.memo(propertyOf, `${type.id} ${name}`, () => type.getProperty(name))
}
