import { type Node, SyntaxKind, type TypeParameterDeclaration } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { SymbolFlags } from 'typescript/sync'
import { extendsEntries, type Owner } from '../checker/class-chain.js'
import { declarationsOf } from '../checker/declarations.js'
import { isBuiltIn } from '../checker/known-types.js'
import type { Reflector } from '../checker/reflector.js'
import { typeArgumentNodes } from '../checker/syntax.js'
import { referredBy, sourceOf } from './marker-syntax.js'

/** What type parameters stand for, by their declarations. */
export type BoundParameters = Map<Node, BoundTypeNode>

/** A type annotation, and what the type parameters in it stand for. */
export interface BoundTypeNode {
  node: Node
  bindings: BoundParameters
}

/**
 * Steps through aliases, type parameters, and unions with null or undefined, but not into a marker.
 * After `type Key = Header<string>`, it leads from `Key | undefined` to `Header<string>`.
 */
export function followToMarker(reflector: Reflector, start: BoundTypeNode): BoundTypeNode {
  const passed = new Set<Node>()
  let current = start
  while (!passed.has(current.node)) {
    passed.add(current.node)
    const next = step(reflector, current)
    if (!next) break
    current = next
  }
  return current
}

function step(reflector: Reflector, { node, bindings }: BoundTypeNode): BoundTypeNode | undefined {
  if (is.isParenthesizedTypeNode(node)) return { node: node.type, bindings }
  if (is.isUnionTypeNode(node)) {
    const present = node.types.filter((member) => !isNullish(member))
    return present.length === 1 ? { node: present[0]!, bindings } : undefined
  }
  if (is.isTypeQueryNode(node)) return undefined
  const symbol = referredBy(reflector, node)
  if (!symbol) return undefined
  const standsForAnother = symbol.flags & (SymbolFlags.TypeAlias | SymbolFlags.TypeParameter)
  if (!standsForAnother || sourceOf(symbol) || isBuiltIn(symbol)) return undefined
  const declarations = declarationsOf(symbol)
  const alias = declarations.find(is.isTypeAliasDeclaration)
  if (alias) return { node: alias.type, bindings: bindArguments(alias, node, bindings) }
  return bindings.get(declarations[0]!)
}

function isNullish(node: Node): boolean {
  const { kind } = is.isLiteralTypeNode(node) ? node.literal : node
  return kind === SyntaxKind.NullKeyword || kind === SyntaxKind.UndefinedKeyword
}

/** Adds the type parameters of `generic` to `outer`, each with the argument that `reference` gives, or its default. */
function bindArguments(
  generic: { typeParameters?: readonly TypeParameterDeclaration[] },
  reference: Node,
  outer: BoundParameters,
): BoundParameters {
  const bindings = new Map(outer)
  generic.typeParameters?.forEach((parameter, index) => {
    const argument = typeArgumentNodes(reference)[index]
    if (argument) bindings.set(parameter, { node: argument, bindings: outer })
    else if (parameter.defaultType) bindings.set(parameter, { node: parameter.defaultType, bindings })
  })
  return bindings
}

/** What a controller gives for the type parameters of its base classes: `User` for the `T` of `extends Crud<User>`. */
export function inheritedBindings(chain: Owner[]): BoundParameters {
  let bindings: BoundParameters = new Map()
  for (let index = 1; index < chain.length; index++) {
    const base = chain[index]!
    const [reference = base] = extendsEntries(chain[index - 1]!)
    bindings = bindArguments(base, reference, bindings)
  }
  return bindings
}
