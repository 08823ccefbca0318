import { type MappedTypeNode, type Node, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { SymbolFlags } from 'typescript/sync'
import { isBuiltIn } from '../../checker/known-types.js'
import type { Reflector } from '../../checker/reflector.js'
import {
  followAliases,
  type FollowedType,
  type WrittenType,
  asIndirect,
  writtenPart,
} from '../written-type.js'
import { keyedAccesses, writtenProperty, writtenTemplate } from './written-members.js'
import { argumentsOf, referencedSymbol } from './reference.js'
import { underlyingTypes } from './underlying-types.js'

/**
 * How the type of a mapped field was written, where that is not what its declaration says:
 * `{ [K in keyof T]: boolean }` and `{ [K in keyof T]: { value: T[K] } }` do not keep the types of `T`.
 */
export function reshapingTemplate(
  reflector: Reflector,
  outer: WrittenType,
  key: string,
  isRenamed = false,
): WrittenType | undefined {
  let outermost: WrittenType | undefined
  for (const source of underlyingTypes(reflector, outer, isRenamed ? undefined : key)) {
    const { node } = source
    if (!is.isMappedTypeNode(node) || !node.type) continue
    const mapped = mappedObject(source)
    const rewrites = isRewriting(reflector, node, node.type)
    if (!mapped || (outermost && !rewrites) || !writtenProperty(reflector, mapped, key)) continue
    outermost ??= writtenTemplate(source, node, key)
    if (rewrites) return outermost
  }
  return undefined
}

function isRewriting(reflector: Reflector, node: MappedTypeNode, template: Node): boolean {
  const isWrapper =
    is.isTypeLiteralNode(template) || is.isTupleTypeNode(template) || is.isArrayTypeNode(template)
  const flags = referencedSymbol(reflector, template)?.flags ?? 0
  return (
    isWrapper ||
    Boolean(flags & (SymbolFlags.Interface | SymbolFlags.Class)) ||
    keyedAccesses(node).length === 0
  )
}

/** The `T` of `{ [K in keyof T]: … }`. */
function mappedObject(writtenType: WrittenType): WrittenType | undefined {
  const keys = is.isMappedTypeNode(writtenType.node) ? writtenType.node.typeParameter.constraint : undefined
  const isKeyOf = keys && is.isTypeOperatorNode(keys) && keys.operator === SyntaxKind.KeyOfKeyword
  return isKeyOf ? writtenPart(writtenType, keys.type) : undefined
}

/** What a mapped type was given, since it gives a value that is no object back as it is. */
export function withoutMapping(reflector: Reflector, writtenType: FollowedType, depth = 0): FollowedType {
  const symbol = referencedSymbol(reflector, writtenType.node)
  const isUtility = /^(?:Partial|Required|Readonly)$/.test(symbol?.name ?? '') && isBuiltIn(symbol)
  const given = isUtility ? argumentsOf(writtenType)[0] : mappedObject(writtenType)
  if (!given || depth > 8) return writtenType
  const inner = withoutMapping(reflector, followAliases(reflector, asIndirect(given)), depth + 1)
  return {
    ...inner,
    aliases: [...writtenType.aliases, ...inner.aliases],
    ruleSources: [...writtenType.ruleSources, ...inner.ruleSources],
  }
}
