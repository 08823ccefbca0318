import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Type } from 'typescript/sync'
import { isOwner } from '../../checker/class-chain.js'
import { aliasDeclarationOf, declarationUnlessBuiltIn } from '../../checker/declarations.js'
import { isBuiltIn } from '../../checker/known-types.js'
import type { Reflector } from '../../checker/reflector.js'
import type { TypeBindings, WrittenType } from '../written-type.js'
import { bind, parametersOf } from './reference.js'

/** How far type arguments are followed into type arguments. */
const maxDepth = 3

/**
 * How a type was declared. It stands in for an annotation where there is none, as for an action's inferred result:
 * for `Page<User>` it is the declaration of `Page`, with that of `User` for its type parameter.
 */
export function writtenDeclarationOf(reflector: Reflector, type: Type, depth = 0): WrittenType | undefined {
  if (depth > maxDepth) return undefined
  const aliasSymbol = type.getAliasSymbol()
  if (aliasSymbol && isBuiltIn(aliasSymbol)) {
    // `Partial<User>` and its like have their members from the first argument. That of `Record` is only the keys.
    if (aliasSymbol.name === 'Record') return undefined
    const [first] = type.getAliasTypeArguments()
    return first && writtenDeclarationOf(reflector, first, depth + 1)
  }
  const alias = aliasDeclarationOf(aliasSymbol)
  if (alias) {
    const typeArguments = parametersOf(alias).length > 0 ? type.getAliasTypeArguments() : []
    return { node: alias.type, bindings: bindDeclarations(reflector, alias, typeArguments, depth) }
  }

  if (!type.isObjectType()) return undefined
  const node = declarationUnlessBuiltIn(type.getSymbol())
  if (!node) return undefined
  if (is.isTypeLiteralNode(node) || is.isMappedTypeNode(node)) return { node }
  if (!isOwner(node)) return undefined
  const count = parametersOf(node).length
  const typeArguments = count > 0 && type.isTypeReference() ? reflector.checker.getTypeArguments(type) : []
  return { node, bindings: bindDeclarations(reflector, node, typeArguments.slice(0, count), depth) }
}

/** Lets each type parameter of `generic` stand for the declaration of its argument. */
function bindDeclarations(
  reflector: Reflector,
  generic: Node,
  typeArguments: readonly Type[],
  depth: number,
): TypeBindings {
  const declarations = typeArguments.map((argument) => writtenDeclarationOf(reflector, argument, depth + 1))
  return bind(generic, declarations)
}
