import {
  type ClassLikeDeclaration,
  type ConstructorDeclaration,
  type InterfaceDeclaration,
  type Node,
  SyntaxKind,
} from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type Type, TypeFlags } from 'typescript/sync'
import { isBuiltIn } from './known-types.js'
import type { Reflector } from './reflector.js'

export type Owner = ClassLikeDeclaration | InterfaceDeclaration

export interface Ancestry {
  /** The declaration and all that it extends, nearest first. */
  chain: Owner[]
  /** An `extends` entry that the checker could not resolve, whose members are silently missing. */
  unresolved?: Node
  /** Part of the chain has no declaration of the app's own: a mixin, a mapped type, a built-in. */
  opaque?: boolean
  /** Part of the chain comes from a function, whose class may extend something else at run time. */
  mixed?: boolean
}

export function isClass(node: Node): node is ClassLikeDeclaration {
  return is.isClassDeclaration(node) || is.isClassExpression(node)
}

export function isOwner(node: Node): node is Owner {
  return isClass(node) || is.isInterfaceDeclaration(node)
}

export function instanceType(reflector: Reflector, owner: Owner): Type {
  return reflector.memo(instanceType, owner, () => {
    const type = reflector.checker.getTypeAtLocation(owner)
    if (!is.isClassExpression(owner)) return type
    // A class that extends a type parameter is the intersection of itself with that.
    const own = type.isIntersectionType() ? type.getTypes()[0]! : type
    return reflector.checker.getDeclaredTypeOfSymbol(own.getSymbol()!)
  })
}

export function ancestry(reflector: Reflector, owner: Owner): Ancestry {
  return reflector.memo(ancestry, owner, () => {
    const result: Ancestry = { chain: [owner] }
    const written = owner.heritageClauses?.find(({ token }) => token === SyntaxKind.ExtendsKeyword)?.types
    if (!written) return result
    const bases = (instanceType(reflector, owner).getBaseTypes() ?? []).filter(
      (base) => !(base.flags & TypeFlags.Any),
    )
    if (bases.length < written.length) {
      result.unresolved =
        written.find((base) => reflector.checker.getTypeAtLocation(base).isErrorType()) ?? written[0]
    }
    for (const base of bases.flatMap((type) => (type.isIntersectionType() ? type.getTypes() : [type]))) {
      const symbol = base.getSymbol()
      const declaration = isBuiltIn(symbol) ? undefined : symbol?.declarations[0]?.resolve()
      const inherited =
        declaration && isOwner(declaration) ? ancestry(reflector, declaration) : { chain: [], opaque: true }
      result.chain.push(...inherited.chain)
      result.unresolved ??= (inherited as Ancestry).unresolved
      result.opaque ||= inherited.opaque
      result.mixed ||= (inherited as Ancestry).mixed
    }
    const baseName = written[0]!.getText().replace(/<[^]*/, '').split('.').at(-1)
    if (isClass(owner) && baseName !== result.chain[1]?.name?.text) result.mixed = true
    return result
  })
}

/** The constructor that `new` would run, if it cannot do without arguments. */
export function constructorWithArguments(chain: Owner[]): ConstructorDeclaration | undefined {
  const [nearest] = chain
    .filter(isClass)
    .flatMap(({ members }) => members.filter(is.isConstructorDeclaration))
  const demands = nearest?.parameters.some(
    (each) => !each.questionToken && !each.initializer && !each.dotDotDotToken,
  )
  return demands ? nearest : undefined
}
