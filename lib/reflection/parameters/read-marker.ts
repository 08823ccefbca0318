import { type Node, type ParameterDeclaration, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { SymbolFlags, type Type } from 'typescript/sync'
import { InvalidAction } from '../../diagnostics/errors.js'
import type { MarkerNode } from '../../manifest/parameter-node.js'
import type { Owner } from '../checker/class-chain.js'
import { isBuiltIn } from '../checker/known-types.js'
import type { Reflector } from '../checker/reflector.js'
import { isGeneric } from '../checker/syntax.js'
import { declarationsOf, referredBy, sourceOf } from './marker-syntax.js'
import { markersWithin } from './markers-within.js'
import { basesOf, typesBehind } from './types-behind.js'

/** A type as it was written, and what the type parameters in it stand for, by their declarations. */
interface BoundTypeNode {
  node: Node
  bindings: Map<Node, BoundTypeNode>
}

type Generic = Node & { typeParameters?: readonly (Node & { defaultType?: Node })[] }
type Reference = Node & { typeArguments?: readonly Node[] }

/**
 * The marker around a parameter's type. The checker has dissolved it, so it is looked for in the syntax.
 * One that stands anywhere else would be ignored, and a client could then send the principal in a body.
 */
export function readMarker(
  reflector: Reflector,
  parameter: ParameterDeclaration,
  chain: Owner[],
): MarkerNode | { source: 'principal' } | undefined {
  const refuse = (reason: string): Error =>
    new InvalidAction(`${reflector.at(parameter)} ${parameter.name.getText()}`, reason)
  const bindings = isGeneric(parameter) ? inheritedBindings(reflector, chain) : new Map<Node, BoundTypeNode>()
  const outer = parameter.type && resolve(reflector, { node: parameter.type, bindings })
  const symbol = outer && referredBy(reflector, outer.node)
  const source = symbol && sourceOf(symbol)
  if (source === 'principal') return { source }

  const stray = markersWithin(
    reflector,
    typesBehind(reflector, parameter, chain, (declaration) => bindings.get(declaration)?.node),
  ).find((node) => node !== outer?.node)
  if (stray) {
    const fix = 'Put it around the whole type of a parameter, directly or through an alias.'
    throw refuse(`${stray.getText()} (${reflector.at(stray)}) has no effect where it stands. ${fix}`)
  }
  if (!source) return undefined
  const [value, detail] = (outer.node as Reference).typeArguments ?? []
  if (source === 'header' && value && !detail && isHeaderName(value)) {
    const name = value.getText()
    throw refuse(
      `${outer.node.getText()} takes only the value ${name}. To read the header of that name, write Header<string, ${name}>.`,
    )
  }
  const texts = detail ? textsOf(reflector, { ...outer, node: detail }) : []
  if (!texts || (source !== 'body' && texts.length > 1))
    throw refuse(
      `the second argument of ${outer.node.getText()} must be a text literal. The type comes first, as in Header<int, 'X-Version'> or Body<string, 'text/csv'>.`,
    )
  if (texts.length === 0) return { source }
  return source === 'body' ? { source, mediaTypes: texts } : { source, name: texts[0] }
}

/** `'X-Request-Id'`, `'Idempotency-Key'` or `'Authorization'`, as opposed to a value such as `'no-cache'`. */
function isHeaderName(node: Node): boolean {
  return /^['"](?:[xX]-[\w-]+|[A-Z][A-Za-z]*(?:-[A-Z][A-Za-z]*)+|[aA]uthorization)['"]$/.test(node.getText())
}

/** Steps through aliases, type parameters, and unions with null or undefined, but not into a marker. */
function resolve(reflector: Reflector, written: BoundTypeNode, passed: Node[] = []): BoundTypeNode {
  const next = passed.includes(written.node) ? undefined : step(reflector, written)
  return next ? resolve(reflector, next, [...passed, written.node]) : written
}

function step(reflector: Reflector, { node, bindings }: BoundTypeNode): BoundTypeNode | undefined {
  if (is.isParenthesizedTypeNode(node)) return { node: node.type, bindings }
  if (is.isUnionTypeNode(node)) {
    const present = node.types.filter((member) => !isNullish(member))
    return present.length === 1 ? { node: present[0]!, bindings } : undefined
  }
  const symbol = is.isTypeQueryNode(node) ? undefined : referredBy(reflector, node)
  if (!symbol || !(symbol.flags & (SymbolFlags.TypeAlias | SymbolFlags.TypeParameter))) return undefined
  if (sourceOf(symbol) || isBuiltIn(symbol)) return undefined
  const declarations = declarationsOf(symbol)
  const alias = declarations.find(is.isTypeAliasDeclaration)
  if (!alias) return bindings.get(declarations[0]!)
  return { node: alias.type, bindings: bind(alias, node, bindings) }
}

function isNullish(node: Node): boolean {
  const { kind } = is.isLiteralTypeNode(node) ? node.literal : node
  return kind === SyntaxKind.NullKeyword || kind === SyntaxKind.UndefinedKeyword
}

function bind(
  generic: Generic,
  reference: Reference,
  outer: BoundTypeNode['bindings'],
): BoundTypeNode['bindings'] {
  const bindings = new Map(outer)
  generic.typeParameters?.forEach((parameter, index) => {
    const argument = reference.typeArguments?.[index]
    if (argument) bindings.set(parameter, { node: argument, bindings: outer })
    else if (parameter.defaultType) bindings.set(parameter, { node: parameter.defaultType, bindings })
  })
  return bindings
}

/** What the controller's `extends` clauses give to the type parameters of its base classes. */
function inheritedBindings(reflector: Reflector, chain: Owner[]): BoundTypeNode['bindings'] {
  return chain
    .slice(1)
    .reduce(
      (bindings, base, index) => bind(base, basesOf(chain[index]!)[0] ?? base, bindings),
      new Map<Node, BoundTypeNode>(),
    )
}

/** The texts of a literal or a union of literals, in written order. Nothing, if it is another type. */
function textsOf(reflector: Reflector, written: BoundTypeNode): string[] | undefined {
  const { node, bindings } = resolve(reflector, written)
  if (node.kind === SyntaxKind.NeverKeyword) return []
  const texts = is.isUnionTypeNode(node)
    ? node.types.flatMap((member) => textsOf(reflector, { node: member, bindings }) ?? [undefined])
    : literalsOf(reflector.typesAt([node])[0]!)
  return texts.every((text) => typeof text === 'string') ? texts : undefined
}

function literalsOf(type: Type): unknown[] {
  return type.isUnionType() ? type.getTypes().flatMap(literalsOf) : [type.isLiteralType() && type.value]
}
