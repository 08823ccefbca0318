import { type MappedTypeNode, type Node, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { SymbolFlags } from 'typescript/sync'
import { isBuiltIn } from '../../checker/known-types.js'
import type { Reflector } from '../../checker/reflector.js'
import { followAliases, type FollowedType, type WrittenType, lend, within } from '../written-type.js'
import { keyedAccesses, memberHint, templateHint } from './member-hint.js'
import { argumentsOf, referencedSymbol } from './reference.js'
import { sourcesOf } from './sources.js'

/**
 * How the type of a mapped field was written, where that is not what its declaration says:
 * `{ [K in keyof T]: boolean }` and `{ [K in keyof T]: { value: T[K] } }` do not keep the types of `T`.
 */
export function rewrittenHint(
  reflector: Reflector,
  outer: WrittenType,
  key: string,
  isRenamed = false,
): WrittenType | undefined {
  let outermost: WrittenType | undefined
  for (const source of sourcesOf(reflector, outer, isRenamed ? undefined : key)) {
    const { node } = source
    if (!is.isMappedTypeNode(node) || !node.type) continue
    const mapped = mappedObject(source)
    const rewrites = isRewriting(reflector, node, node.type)
    if (!mapped || (outermost && !rewrites) || !memberHint(reflector, mapped, key)) continue
    outermost ??= templateHint(source, node, key)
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
function mappedObject(hint: WrittenType): WrittenType | undefined {
  const keys = is.isMappedTypeNode(hint.node) ? hint.node.typeParameter.constraint : undefined
  const isKeyOf = keys && is.isTypeOperatorNode(keys) && keys.operator === SyntaxKind.KeyOfKeyword
  return isKeyOf ? within(hint, keys.type) : undefined
}

/** What a mapped type was given, since it gives a value that is no object back as it is. */
export function unmapped(reflector: Reflector, hint: FollowedType, depth = 0): FollowedType {
  const symbol = referencedSymbol(reflector, hint.node)
  const isUtility = /^(?:Partial|Required|Readonly)$/.test(symbol?.name ?? '') && isBuiltIn(symbol)
  const given = isUtility ? argumentsOf(hint)[0] : mappedObject(hint)
  if (!given || depth > 8) return hint
  const inner = unmapped(reflector, followAliases(reflector, lend(given)), depth + 1)
  return {
    ...inner,
    aliases: [...hint.aliases, ...inner.aliases],
    lenders: [...hint.lenders, ...inner.lenders],
  }
}
