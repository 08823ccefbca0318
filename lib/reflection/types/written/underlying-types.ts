import { type MappedTypeNode, type Node, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type Symbol, SymbolFlags } from 'typescript/sync'
import { extendsEntries, isOwner } from '../../checker/class-chain.js'
import { declarationsOf } from '../../checker/declarations.js'
import { isBuiltIn } from '../../checker/known-types.js'
import type { Reflector } from '../../checker/reflector.js'
import { isKeyOf, typeArgumentNodes } from '../../checker/syntax.js'
import {
  asIndirect,
  followAliases,
  type FollowedType,
  type TypeBindings,
  writtenLiterals,
  writtenPart,
  type WrittenType,
} from '../written-type.js'
import { argumentsOf, bind, referencedSymbol } from './reference.js'

/** A library's type may be made of very many others, and those that matter come first. */
const maxUnderlyingTypes = 200

/**
 * A written type and all that it may have its members from, the nearest first. For `Partial<Pick<User, 'email'>>`
 * those are itself, `Pick<User, 'email'>`, `User`, the declaration of `User`, and then whatever that extends.
 * With a `key`, the search does not go past a `Pick` or an `Omit` that drops that key.
 */
export function* underlyingTypes(
  reflector: Reflector,
  start: WrittenType,
  key?: string,
): Generator<FollowedType> {
  const queue = [start]
  for (let index = 0; index < Math.min(queue.length, maxUnderlyingTypes); index++) {
    const followed = followAliases(reflector, queue[index]!)
    yield followed
    queue.push(...directlyUnderlying(reflector, followed, key).map(asIndirect))
  }
}

function directlyUnderlying(
  reflector: Reflector,
  written: WrittenType,
  key: string | undefined,
): WrittenType[] {
  const nodes = underlyingNodes(written.node)
  if (nodes) return nodes.map((node) => writtenPart(written, node))

  const symbol = referencedSymbol(reflector, written.node)
  if (!symbol) return []
  const typeArguments = argumentsOf(written)
  if (isBuiltIn(symbol))
    return keepsMember(reflector, symbol, typeArguments[1], key) ? typeArguments.slice(0, 1) : []
  if (!(symbol.flags & (SymbolFlags.Class | SymbolFlags.Interface))) return []
  const owners = declarationsOf(symbol).filter(isOwner)
  return owners.map((owner) => ({ node: owner, bindings: bind(owner, typeArguments) }))
}

/** The types that a node is made of, where its syntax shows them. Nothing, for a node that only names a type. */
function underlyingNodes(node: Node): readonly Node[] | undefined {
  if (is.isUnionTypeNode(node) || is.isIntersectionTypeNode(node)) return node.types
  if (is.isConditionalTypeNode(node)) return [node.trueType, node.falseType, node.checkType]
  if (is.isMappedTypeNode(node)) return mappedObjects(node)
  if (isOwner(node)) return extendsEntries(node)
  // A mixin, as in `extends PartialType(User)`, is given the classes that it takes its fields from.
  const expression = is.isExpressionWithTypeArguments(node) ? node.expression : node
  if (is.isCallExpression(expression)) return [...expression.arguments, ...typeArgumentNodes(expression)]
  return undefined
}

/** `T`, in `{ [K in keyof T]: … }` and in `{ [K in Keys]: T[K] }`. */
function mappedObjects({ typeParameter, type: template }: MappedTypeNode): Node[] {
  const keys = typeParameter.constraint!
  if (isKeyOf(keys)) return [keys.type]
  return template && is.isIndexedAccessTypeNode(template) ? [template.objectType] : []
}

/** Whether a built-in such as `Partial<T>`, `Pick<T, Keys>` or `Omit<T, Keys>` may have the member `key` from its `T`. */
function keepsMember(
  reflector: Reflector,
  builtIn: Symbol,
  keys: WrittenType | undefined,
  key: string | undefined,
): boolean {
  const isUtilityType = builtIn.flags & SymbolFlags.TypeAlias
  if (!isUtilityType || builtIn.name === 'Record') return false
  if (!keys || key === undefined) return true
  if (builtIn.name === 'Omit') return !writtenLiterals(reflector, keys).includes(key)
  return mayIncludeKey(reflector, keys, key)
}

/** False only where the keys are all written out, as in `'id' | 'name'`, and `key` is none of them. */
export function mayIncludeKey(reflector: Reflector, keys: WrittenType, key: string): boolean {
  const followed = followAliases(reflector, keys)
  const { node } = followed
  const partMayInclude = (part: Node): boolean => mayIncludeKey(reflector, writtenPart(followed, part), key)
  if (is.isUnionTypeNode(node)) return node.types.some(partMayInclude)
  if (is.isIntersectionTypeNode(node)) return node.types.every(partMayInclude)
  if (is.isLiteralTypeNode(node)) return writtenLiterals(reflector, followed).includes(key)
  return true
}

/**
 * What the type parameters of a `generic` class, interface or alias stand for in a written type. For the declaration
 * of `Page<T>` in `Partial<Page<Mail>>`, `T` stands for `Mail`.
 */
export function bindingsOf(
  reflector: Reflector,
  written: WrittenType,
  generic: Node,
  key?: string,
): TypeBindings | undefined {
  for (const { node, bindings, aliasBindings } of underlyingTypes(reflector, written, key)) {
    if (aliasBindings.has(generic)) return aliasBindings.get(generic)
    if (node === generic) return bindings
    // The search may have begun inside: at an alias's right side, or at the `{ … }` of `data: { value: T }`.
    const sharesParameters = !isOwner(generic) || is.isTypeLiteralNode(node)
    if (sharesParameters && encloses(generic, node)) return bindings
  }
  return undefined
}

function encloses(outer: Node, { parent }: Node): boolean {
  if (!parent) return false
  return parent === outer || encloses(outer, parent)
}

/** True for `Pick<Cat | Dog, 'name'>`, where a value is one of several objects, so that their rules do not add up. */
export function hasAlternatives(reflector: Reflector, written: WrittenType): boolean {
  for (const { node } of underlyingTypes(reflector, written)) {
    if (is.isUnionTypeNode(node) && node.types.filter(isNonLiteral).length > 1) return true
  }
  return false
}

/** Whether a written type is anything but a literal, `null` or `undefined`. */
export function isNonLiteral(node: Node): boolean {
  return node.kind !== SyntaxKind.UndefinedKeyword && !is.isLiteralTypeNode(node)
}
