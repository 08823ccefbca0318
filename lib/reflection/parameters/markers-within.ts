import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type Symbol, SymbolFlags } from 'typescript/sync'
import { isOwner } from '../checker/class-chain.js'
import { isBuiltIn, isFromPackage } from '../checker/known-types.js'
import type { Reflector } from '../checker/reflector.js'
import { isHidden } from '../checker/syntax.js'
import { declarationsOf, referredBy, sourceOf } from './marker-syntax.js'

interface TypeReferences {
  markers: Node[]
  /** The app's own types that are named. */
  others: Symbol[]
}

/** Each marker that these types mention, at any depth of the app's own types. */
export function markersWithin(reflector: Reflector, types: Node[]): Node[] {
  const { markers, others } = mentionsOf(reflector, types)
  const symbols = new Set(others)
  for (const symbol of symbols) {
    const inner = reflector.memo(markersWithin, symbol, () =>
      mentionsOf(reflector, declarationsOf(symbol).flatMap(typesIn)),
    )
    markers.push(...inner.markers)
    for (const other of inner.others) symbols.add(other)
  }
  return markers
}

function mentionsOf(reflector: Reflector, types: Node[]): TypeReferences {
  const mentions: TypeReferences = { markers: [], others: [] }
  const visit = (node: Node): void => {
    const symbol = referredBy(reflector, node)
    if (symbol && sourceOf(symbol)) mentions.markers.push(node)
    else if (symbol && isOwnType(symbol)) mentions.others.push(symbol)
    node.forEachChild(visit)
  }
  types.forEach(visit)
  return mentions
}

function isOwnType(symbol: Symbol): boolean {
  return !(symbol.flags & SymbolFlags.Module) && !isBuiltIn(symbol) && !isFromPackage(symbol)
}

/** The types that a declaration lends to those who name it. */
function typesIn(declaration: Node): Node[] {
  if (is.isTypeParameterDeclaration(declaration))
    return [declaration.constraint ?? [], declaration.defaultType ?? []].flat()
  if (!isOwner(declaration)) {
    const { type, parameters = [] } = declaration as { type?: Node; parameters?: readonly Node[] }
    return [...(type ? [type] : []), ...parameters.flatMap(typesIn)]
  }
  const members = (declaration.members as readonly Node[]).filter((member) => !isHidden(member))
  const bases = (declaration.heritageClauses ?? []).flatMap(({ types }): Node[] => [...types])
  return [...bases, ...members.flatMap(typesIn)]
}
