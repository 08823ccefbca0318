import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type Symbol, SymbolFlags } from 'typescript/sync'
import { isOwner } from '../checker/class-chain.js'
import { declarationsOf } from '../checker/declarations.js'
import { isBuiltIn, isFromPackage } from '../checker/known-types.js'
import type { Reflector } from '../checker/reflector.js'
import { isHidden } from '../checker/syntax.js'
import { referredBy, sourceOf } from './marker-syntax.js'

/** The names that some type annotations refer to. */
interface TypeReferences {
  /** Each `Header<…>`, `Body<…>` and the like. */
  markers: Node[]
  /** The app's own types, which may hold more markers. */
  ownTypes: Symbol[]
}

/** Each marker that these types mention, at any depth: the `Header<string>` in `interface Input { key: Header<string> }`. */
export function markersWithin(reflector: Reflector, types: Node[]): Node[] {
  const { markers, ownTypes } = referencesIn(reflector, types)
  // A set's loop also visits what is added on the way, and each entry only once.
  const symbols = new Set(ownTypes)
  for (const symbol of symbols) {
    const inner = referencesOfSymbol(reflector, symbol)
    markers.push(...inner.markers)
    for (const ownType of inner.ownTypes) symbols.add(ownType)
  }
  return markers
}

function referencesOfSymbol(reflector: Reflector, symbol: Symbol): TypeReferences {
  return reflector.memo(referencesOfSymbol, symbol, () =>
    referencesIn(reflector, declarationsOf(symbol).flatMap(typesIn)),
  )
}

function referencesIn(reflector: Reflector, types: Node[]): TypeReferences {
  const references: TypeReferences = { markers: [], ownTypes: [] }
  const visit = (node: Node): void => {
    const symbol = referredBy(reflector, node)
    if (symbol && sourceOf(symbol)) references.markers.push(node)
    else if (symbol && isOwnType(symbol)) references.ownTypes.push(symbol)
    node.forEachChild(visit)
  }
  types.forEach(visit)
  return references
}

function isOwnType(symbol: Symbol): boolean {
  return !(symbol.flags & SymbolFlags.Module) && !isBuiltIn(symbol) && !isFromPackage(symbol)
}

/** The type annotations that make up a declaration: an alias's right side, or a class's bases and public members. */
function typesIn(declaration: Node): Node[] {
  if (is.isTypeParameterDeclaration(declaration))
    return [declaration.constraint, declaration.defaultType].filter((type) => type !== undefined)
  if (isOwner(declaration)) {
    const { heritageClauses = [] } = declaration
    const bases = heritageClauses.flatMap(({ types }): Node[] => [...types])
    const members = (declaration.members as readonly Node[]).filter((member) => !isHidden(member))
    return [...bases, ...members.flatMap(typesIn)]
  }
  const { type, parameters = [] } = declaration as { type?: Node; parameters?: readonly Node[] }
  const parameterTypes = parameters.flatMap(typesIn)
  return type ? [type, ...parameterTypes] : parameterTypes
}
