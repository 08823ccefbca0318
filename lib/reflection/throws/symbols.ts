import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type Symbol, SymbolFlags } from 'typescript/sync'
import type { Reflector } from '../checker/reflector.js'
import { localDeclarations } from './local-names.js'

const known = new WeakMap<Node, Symbol | undefined>()

function needsChecker(node: Node): boolean {
  return is.isPropertyAccessExpression(node) || (is.isIdentifier(node) && !localDeclarations(node))
}

/** Looks up, in one round trip, those of these expressions that `symbolAt` will be asked about. */
export function fetchSymbols({ checker }: Reflector, nodes: readonly Node[]): void {
  const unknown = nodes.filter((node) => !known.has(node) && needsChecker(node))
  if (unknown.length > 0)
    checker.getSymbolAtLocation(unknown).forEach((symbol, index) => known.set(unknown[index]!, symbol))
}

/** What an import leads to. */
export function withoutAlias(reflector: Reflector, symbol: Symbol): Symbol {
  if (!(symbol.flags & SymbolFlags.Alias)) return symbol
  return reflector.memo(withoutAlias, symbol, () => reflector.checker.getAliasedSymbol(symbol))
}

export function symbolAt(reflector: Reflector, node: Node): Symbol | undefined {
  if (!known.has(node)) {
    const { checker } = reflector
    const isShorthand = is.isShorthandPropertyAssignment(node.parent)
    known.set(
      node,
      isShorthand
        ? checker.getShorthandAssignmentValueSymbol(node.parent)
        : checker.getSymbolAtLocation(node),
    )
  }
  const symbol = known.get(node)
  return symbol && withoutAlias(reflector, symbol)
}

export function isDeclaredIn(symbol: Symbol | undefined, file: RegExp): boolean {
  return symbol?.declarations.some(({ path }) => file.test(path)) ?? false
}
