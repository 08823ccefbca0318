import type { ClassLikeDeclaration } from 'typescript/ast'
import { TypeFlags } from 'typescript/sync'
import { instanceType } from '../checker/class-chain.js'
import type { Reflector } from '../checker/reflector.js'

const holdsNothing = TypeFlags.Void | TypeFlags.Undefined | TypeFlags.Never

/** The names of a class's fields that can hold no JSON, such as `ping!: void`. The class's type leaves them out. */
export function voidFieldsOf(reflector: Reflector, node: ClassLikeDeclaration): string[] {
  return instanceType(reflector, node)
    .getProperties()
    .filter((symbol) => reflector.checker.getTypeOfSymbol(symbol).flags & holdsNothing)
    .map(({ name }) => name)
}
