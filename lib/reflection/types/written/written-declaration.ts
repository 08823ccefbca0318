import { SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Type } from 'typescript/sync'
import { isOwner } from '../../checker/class-chain.js'
import { isBuiltIn } from '../../checker/known-types.js'
import type { Reflector } from '../../checker/reflector.js'
import type { WrittenType } from '../written-type.js'
import { bind, parametersOf } from './reference.js'

/** Where a type was declared, for one that no annotation spells out, such as an inferred result. */
export function writtenDeclarationOf(reflector: Reflector, type: Type, depth = 0): WrittenType | undefined {
  if (depth > 3) return undefined
  const writtenTypes = (types: readonly Type[]): (WrittenType | undefined)[] =>
    types.map((each) => writtenDeclarationOf(reflector, each, depth + 1))
  const alias = type.getAliasSymbol()
  if (alias && isBuiltIn(alias))
    return alias.name === 'Record' ? undefined : writtenTypes(type.getAliasTypeArguments().slice(0, 1))[0]
  const declared = alias?.declarations.find(({ kind }) => kind === SyntaxKind.TypeAliasDeclaration)?.resolve()
  if (declared && is.isTypeAliasDeclaration(declared)) {
    const given = parametersOf(declared).length > 0 ? writtenTypes(type.getAliasTypeArguments()) : []
    return { node: declared.type, bindings: bind(declared, given) }
  }
  const symbol = type.isObjectType() ? type.getSymbol() : undefined
  const node = isBuiltIn(symbol) ? undefined : symbol?.declarations[0]?.resolve()
  if (!node || !isOwner(node))
    return node && (is.isTypeLiteralNode(node) || is.isMappedTypeNode(node)) ? { node } : undefined
  const count = parametersOf(node).length
  const given = count > 0 && type.isTypeReference() ? reflector.checker.getTypeArguments(type) : []
  return { node, bindings: bind(node, writtenTypes(given.slice(0, count))) }
}
