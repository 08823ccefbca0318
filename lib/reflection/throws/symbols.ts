import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Symbol } from 'typescript/sync'
import { importKey, withoutAlias } from '../checker/imports.js'
import type { Reflector } from '../checker/reflector.js'
import { localDeclarations } from './local-names.js'

const knownTo = (reflector: Reflector): Map<Node | string, Symbol | undefined> =>
  reflector.memo(knownTo, undefined, () => new Map())

/** A name that its file does not declare means the same all over that file. */
function keyOf(reflector: Reflector, node: Node): Node | string {
  if (!is.isIdentifier(node)) return node
  return importKey(reflector, node) ?? `${node.getSourceFile().fileName} ${node.text}`
}

/** Looks up, in one round trip, those of these expressions that `symbolAt` will be asked about. */
export function fetchSymbols(reflector: Reflector, nodes: readonly Node[]): void {
  const known = knownTo(reflector)
  const unknown = new Map<Node | string, Node>()
  for (const node of nodes) {
    const key = (is.isIdentifier(node) || is.isPropertyAccessExpression(node)) && keyOf(reflector, node)
    if (key && !known.has(key) && !(is.isIdentifier(node) && localDeclarations(node))) unknown.set(key, node)
  }
  if (unknown.size === 0) return
  const symbols = reflector.checker.getSymbolAtLocation([...unknown.values()])
  ;[...unknown.keys()].forEach((key, index) => known.set(key, symbols[index]))
}

export function symbolAt(reflector: Reflector, node: Node): Symbol | undefined {
  const known = knownTo(reflector)
  const key = keyOf(reflector, node)
  if (!known.has(key)) {
    const { checker } = reflector
    const isShorthand = is.isShorthandPropertyAssignment(node.parent)
    known.set(
      key,
      isShorthand
        ? checker.getShorthandAssignmentValueSymbol(node.parent)
        : checker.getSymbolAtLocation(node),
    )
  }
  const symbol = known.get(key)
  return symbol && withoutAlias(reflector, symbol)
}

export function isDeclaredIn(symbol: Symbol | undefined, file: RegExp): boolean {
  return symbol?.declarations.some((each) => file.test(each.path)) ?? false
}
