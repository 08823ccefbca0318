import { type Node, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { SymbolFlags } from 'typescript/sync'
import { isOwner } from '../../checker/class-chain.js'
import { isBuiltIn } from '../../checker/known-types.js'
import type { Reflector } from '../../checker/reflector.js'
import {
  followAliases,
  type FollowedType,
  type WrittenType,
  asIndirect,
  writtenPart,
  writtenLiterals,
} from '../written-type.js'
import { argumentsOf, bind, referencedSymbol } from './reference.js'

/** A library's type may be made of very many others, and those that matter come first. */
const maxSources = 200

/**
 * The written types that an object or a list may have its members from, the nearest first: the parts of an
 * intersection, base types, what a mapped type maps. With `key`, it leaves out those that lose that member.
 */
export function* underlyingTypes(
  reflector: Reflector,
  start: WrittenType,
  key?: string,
): Generator<FollowedType> {
  const queue = [start]
  for (let index = 0; index < Math.min(queue.length, maxSources); index++) {
    const source = followAliases(reflector, queue[index]!)
    yield source
    queue.push(...partsOf(reflector, source, key).map(asIndirect))
  }
}

function partsOf(reflector: Reflector, source: WrittenType, key: string | undefined): WrittenType[] {
  const { node } = source
  const inner = (nodes: readonly Node[]): WrittenType[] => nodes.map((each) => writtenPart(source, each))
  if (is.isUnionTypeNode(node) || is.isIntersectionTypeNode(node)) return inner(node.types)
  if (is.isConditionalTypeNode(node)) return inner([node.trueType, node.falseType, node.checkType])
  if (is.isMappedTypeNode(node)) return inner(mappedObjects(node.typeParameter.constraint!, node.type))
  if (isOwner(node)) {
    const bases = node.heritageClauses?.find(({ token }) => token === SyntaxKind.ExtendsKeyword)
    return inner(bases?.types ?? [])
  }
  // A mixin is given the classes that it takes its fields from.
  const call = is.isExpressionWithTypeArguments(node) ? node.expression : node
  if (is.isCallExpression(call)) return inner([...call.arguments, ...(call.typeArguments ?? [])])

  const symbol = referencedSymbol(reflector, node)
  const given = argumentsOf(source)
  if (!symbol) return []
  if (isBuiltIn(symbol)) {
    const keepsMembers = symbol.flags & SymbolFlags.TypeAlias && symbol.name !== 'Record'
    return keepsMembers && !losesKey(reflector, symbol.name, given[1], key) ? given.slice(0, 1) : []
  }
  if (!(symbol.flags & (SymbolFlags.Class | SymbolFlags.Interface))) return []
  return symbol.declarations.flatMap((handle) => {
    const declaration = handle.resolve()
    return declaration && isOwner(declaration)
      ? [{ node: declaration, bindings: bind(declaration, given) }]
      : []
  })
}

/** `T`, in `{ [K in keyof T]: … }` and in `{ [K in Keys]: T[K] }`. */
function mappedObjects(constraint: Node, template: Node | undefined): Node[] {
  if (is.isTypeOperatorNode(constraint) && constraint.operator === SyntaxKind.KeyOfKeyword)
    return [constraint.type]
  return template && is.isIndexedAccessTypeNode(template) ? [template.objectType] : []
}

function losesKey(
  reflector: Reflector,
  utility: string,
  keys: WrittenType | undefined,
  key?: string,
): boolean {
  if (!keys || key === undefined) return false
  return utility === 'Omit' ? writtenLiterals(reflector, keys).includes(key) : !mayHold(reflector, keys, key)
}

/** False only where the keys are all written out, and this is none of them. */
export function mayHold(reflector: Reflector, keys: WrittenType, key: string): boolean {
  const writtenType = followAliases(reflector, keys)
  if (is.isUnionTypeNode(writtenType.node))
    return writtenType.node.types.some((each) => mayHold(reflector, writtenPart(writtenType, each), key))
  if (is.isIntersectionTypeNode(writtenType.node))
    return writtenType.node.types.every((each) => mayHold(reflector, writtenPart(writtenType, each), key))
  return !is.isLiteralTypeNode(writtenType.node) || writtenLiterals(reflector, writtenType).includes(key)
}

/** What the type parameters of a class, an interface or an alias stand for in a written type. */
export function bindingsOf(
  reflector: Reflector,
  writtenType: WrittenType,
  generic: Node,
  key?: string,
): WrittenType['bindings'] {
  for (const source of underlyingTypes(reflector, writtenType, key)) {
    if (source.aliasBindings.has(generic)) return source.aliasBindings.get(generic)
    if (source.node === generic || (!isOwner(generic) && encloses(generic, source.node)))
      return source.bindings
  }
  return undefined
}

function encloses(outer: Node, inner: Node | undefined): boolean {
  return inner !== undefined && (inner.parent === outer || encloses(outer, inner.parent))
}

/** Whether the type is made of one of several objects, so that their rules do not add up. */
export function hasAlternatives(reflector: Reflector, writtenType: WrittenType): boolean {
  for (const { node } of underlyingTypes(reflector, writtenType))
    if (is.isUnionTypeNode(node) && node.types.filter(isNonLiteral).length > 1) return true
  return false
}

/** It is neither a literal, null nor undefined. */
export function isNonLiteral(node: Node): boolean {
  return node.kind !== SyntaxKind.UndefinedKeyword && !is.isLiteralTypeNode(node)
}
