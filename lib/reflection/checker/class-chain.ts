import {
  type ClassLikeDeclaration,
  type ConstructorDeclaration,
  type HeritageClauseElement,
  type InterfaceDeclaration,
  type Node,
  type ParameterDeclaration,
  SyntaxKind,
} from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type Type, TypeFlags } from 'typescript/sync'
import { declarationUnlessBuiltIn } from './declarations.js'
import type { Reflector } from './reflector.js'
import { intersectionMembers } from './type-parts.js'

/** A class or an interface: a declaration that owns members, and may extend others. */
export type Owner = ClassLikeDeclaration | InterfaceDeclaration

export interface Ancestry {
  /** The declaration and all that it extends, nearest first. */
  chain: Owner[]
  /** An `extends` entry that the checker could not resolve, whose members are silently missing. */
  unresolved?: Node
  /** A base type is missing from `chain`, since it is a built-in, a mapped type or the like: `extends Error`. */
  hasUnlistedBase: boolean
  /** A base class comes from a function, as in `extends Timestamped(User)`, and may be another at run time. */
  hasMixin: boolean
}

export function isClass(node: Node): node is ClassLikeDeclaration {
  return is.isClassDeclaration(node) || is.isClassExpression(node)
}

export function isOwner(node: Node): node is Owner {
  return isClass(node) || is.isInterfaceDeclaration(node)
}

/** `A` and `B<C>` for `interface Name extends A, B<C>`. What a class `implements` is left out. */
export function extendsEntries(owner: Owner): readonly HeritageClauseElement[] {
  const clause = owner.heritageClauses?.find(({ token }) => token === SyntaxKind.ExtendsKeyword)
  return clause?.types ?? []
}

/** The type of a class's instances, or the type that an interface declares. */
export function instanceType(reflector: Reflector, owner: Owner): Type {
  return reflector.memo(instanceType, owner, () => {
    const type = reflector.typeAt(owner)
    if (!is.isClassExpression(owner)) return type
    // In a mixin, `class extends Base {}` has the type of its own constructor, intersected with that of `Base`.
    const constructorType = intersectionMembers(type)[0]!
    return reflector.checker.getDeclaredTypeOfSymbol(constructorType.getSymbol()!)
  })
}

/** What a class or an interface extends, at any depth. */
export function ancestry(reflector: Reflector, owner: Owner): Ancestry {
  return reflector.memo(ancestry, owner, () => findAncestry(reflector, owner))
}

function findAncestry(reflector: Reflector, owner: Owner): Ancestry {
  const result: Ancestry = { chain: [owner], hasUnlistedBase: false, hasMixin: false }
  const entries = extendsEntries(owner)
  if (entries.length === 0) return result

  const baseTypes = instanceType(reflector, owner).getBaseTypes() ?? []
  const resolved = baseTypes.filter((base) => !(base.flags & TypeFlags.Any))
  if (resolved.length < entries.length) {
    const broken = entries.find((entry) => reflector.checker.getTypeAtLocation(entry).isErrorType())
    result.unresolved = broken ?? entries[0]
  }
  for (const base of resolved.flatMap(intersectionMembers)) {
    const inherited = ancestryOfBase(reflector, base)
    result.chain.push(...inherited.chain)
    result.unresolved ??= inherited.unresolved
    if (inherited.hasUnlistedBase) result.hasUnlistedBase = true
    if (inherited.hasMixin) result.hasMixin = true
  }
  const namesItsBase = lastNameIn(entries[0]!) === result.chain[1]?.name?.text
  if (isClass(owner) && !namesItsBase) result.hasMixin = true
  return result
}

function ancestryOfBase(reflector: Reflector, base: Type): Ancestry {
  const declaration = declarationUnlessBuiltIn(base.getSymbol())
  if (declaration && isOwner(declaration)) return ancestry(reflector, declaration)
  return { chain: [], hasUnlistedBase: true, hasMixin: false }
}

/** `Base` for `extends models.Base<T>`. */
function lastNameIn(entry: Node): string | undefined {
  const withoutTypeArguments = entry.getText().replace(/<[^]*/, '')
  return withoutTypeArguments.split('.').at(-1)
}

/** The constructor that `new` would run, if it cannot do without arguments. */
export function constructorWithArguments(chain: Owner[]): ConstructorDeclaration | undefined {
  const classes = chain.filter(isClass)
  const [nearest] = classes.flatMap(({ members }) => members.filter(is.isConstructorDeclaration))
  return nearest?.parameters.some(isRequiredParameter) ? nearest : undefined
}

/** False for `name?: string`, `name = ''` and `...names`. */
export function isRequiredParameter(parameter: ParameterDeclaration): boolean {
  return !parameter.questionToken && !parameter.initializer && !parameter.dotDotDotToken
}
