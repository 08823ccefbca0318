import type { Symbol, Type } from 'typescript/sync'
import { instanceType } from '../../checker/class-chain.js'
import { declarationUnlessBuiltIn } from '../../checker/declarations.js'
import { isBuiltIn } from '../../checker/known-types.js'
import type { Reflector } from '../../checker/reflector.js'
import { ownerOf } from './declared-rules.js'

/** The `stack` and the `cause` of an error, or of a spread one. A subclass may declare its own `cause`. */
export function isErrorInternal(reflector: Reflector, container: Type, property: Symbol): boolean {
  if (property.name !== 'stack' && property.name !== 'cause') return false
  // `Pick<Error, 'stack'>` asks for the field by name.
  if (container.getAliasSymbol()?.name === 'Pick') return false
  const declaration = declarationUnlessBuiltIn(property)
  const owner = declaration && ownerOf(declaration)
  if (!owner) return isBuiltIn(property)
  return ['stack', 'message'].some((name) => isBuiltIn(instanceType(reflector, owner).getProperty(name)))
}
