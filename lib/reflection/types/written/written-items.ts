import type { MappedTypeNode, Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { isOwner } from '../../checker/class-chain.js'
import type { Reflector } from '../../checker/reflector.js'
import { asIndirect, writtenPart, type WrittenType, writtenTypeArgument } from '../written-type.js'
import { argumentsOf, referencedSymbol } from './reference.js'
import { underlyingTypes } from './underlying-types.js'

// Each search here ends at a union, since nothing tells which of its members the list or the record came from.

/** How the keys and the values of a record were written. */
export interface WrittenRecord {
  key?: WrittenType
  value?: WrittenType
}

/** How far tuples are followed into the tuples that they spread. */
const maxSpreadDepth = 8

/** How the items of an array were written: `Mail` for `Mail[]`, `Array<Mail>` and an interface that extends that. */
export function writtenItem(reflector: Reflector, list: WrittenType | undefined): WrittenType | undefined {
  if (!list) return undefined
  for (const underlying of underlyingTypes(reflector, list)) {
    const { node } = underlying
    if (is.isUnionTypeNode(node)) return undefined
    if (is.isArrayTypeNode(node)) return writtenPart(underlying, node.elementType)
    const name = referencedSymbol(reflector, node)?.name
    if (name === 'Array' || name === 'ReadonlyArray') return argumentsOf(underlying)[0]
  }
  return undefined
}

/** How the element of a tuple at this index was written: `Mail` for index 1 of `[int, Mail]` and of `[int, ...Mail[]]`. */
export function writtenElement(
  reflector: Reflector,
  tuple: WrittenType | undefined,
  index: number,
): WrittenType | undefined {
  if (!tuple) return undefined
  return elementsOf(reflector, tuple, 0)[index]
}

function elementsOf(reflector: Reflector, tuple: WrittenType, depth: number): (WrittenType | undefined)[] {
  if (depth >= maxSpreadDepth) return []
  for (const underlying of underlyingTypes(reflector, tuple)) {
    const { node } = underlying
    if (is.isUnionTypeNode(node)) return []
    if (is.isTupleTypeNode(node))
      return node.elements.flatMap((element) =>
        expandElement(reflector, writtenPart(underlying, element), depth),
      )
  }
  return []
}

/** An element stands for itself, `...Pair` for the elements of that tuple, and `...Mail[]` for one `Mail`. */
function expandElement(
  reflector: Reflector,
  element: WrittenType,
  depth: number,
): (WrittenType | undefined)[] {
  const spreadNode = spreadTypeOf(element.node)
  if (!spreadNode) return [element]
  const spread = asIndirect(writtenPart(element, spreadNode))
  const elements = elementsOf(reflector, spread, depth + 1)
  return elements.length > 0 ? elements : [writtenItem(reflector, spread)]
}

/** The `T` of `...T` and of `...rest: T`. */
function spreadTypeOf(element: Node): Node | undefined {
  if (is.isRestTypeNode(element)) return element.type
  if (is.isNamedTupleMember(element) && element.dotDotDotToken) return element.type
  return undefined
}

/** `Slug` and `Mail` for `Record<Slug, Mail>`, `{ [key: Slug]: Mail }` and `{ [K in Slug]: Mail }`. */
export function writtenRecord(reflector: Reflector, record: WrittenType | undefined): WrittenRecord {
  if (!record) return {}
  for (const underlying of underlyingTypes(reflector, record)) {
    if (is.isUnionTypeNode(underlying.node)) return {}
    const found = recordAt(reflector, underlying)
    if (found) return found
  }
  return {}
}

function recordAt(reflector: Reflector, written: WrittenType): WrittenRecord | undefined {
  const { node } = written
  if (is.isMappedTypeNode(node)) return mappedRecord(written, node)
  if (isOwner(node) || is.isTypeLiteralNode(node)) {
    const signature = (node.members as readonly Node[]).find(is.isIndexSignatureDeclaration)
    if (!signature) return undefined
    return {
      key: writtenPart(written, signature.parameters[0]!.type!),
      value: writtenPart(written, signature.type!),
    }
  }
  const value = writtenTypeArgument(written, 'Record') ?? valueOfExtendedRecord(reflector, written)
  if (!value) return undefined
  const key = argumentsOf(written)[0]!
  return listsKeys(key.node) ? undefined : { key, value }
}

function mappedRecord(written: WrittenType, node: MappedTypeNode): WrittenRecord | undefined {
  const keys = node.typeParameter.constraint!
  // `[K in keyof T]` only passes on the index signatures of `T`, which is looked at later.
  if (is.isTypeOperatorNode(keys) || listsKeys(keys)) return undefined
  return { key: writtenPart(written, keys), value: node.type && asIndirect(writtenPart(written, node.type)) }
}

/** The `V` of `extends Record<K, V>`. */
function valueOfExtendedRecord(reflector: Reflector, written: WrittenType): WrittenType | undefined {
  if (!is.isExpressionWithTypeArguments(written.node)) return undefined
  if (referencedSymbol(reflector, written.node)?.name !== 'Record') return undefined
  return argumentsOf(written)[1]
}

/** Keys that are written out, as in `Record<'a' | 'b', T>`, make fields and no index signature. */
function listsKeys(keys: Node): boolean {
  return is.isUnionTypeNode(keys) ? keys.types.every(is.isLiteralTypeNode) : is.isLiteralTypeNode(keys)
}
