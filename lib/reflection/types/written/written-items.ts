import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { isOwner } from '../../checker/class-chain.js'
import type { Reflector } from '../../checker/reflector.js'
import { writtenTypeArgument, type WrittenType, writtenPart } from '../written-type.js'
import { argumentsOf, referencedSymbol } from './reference.js'
import { underlyingTypes } from './underlying-types.js'

/** How the items of an array were written. */
export function writtenItem(reflector: Reflector, list: WrittenType | undefined): WrittenType | undefined {
  for (const source of list ? underlyingTypes(reflector, list) : []) {
    const { node } = source
    if (is.isUnionTypeNode(node)) return undefined
    if (is.isArrayTypeNode(node)) return writtenPart(source, node.elementType)
    if (/^(?:Readonly)?Array$/.test(referencedSymbol(reflector, node)?.name ?? ''))
      return argumentsOf(source)[0]
  }
  return undefined
}

/** How the element of a tuple at this index was written, or its rest. */
export function writtenElement(
  reflector: Reflector,
  tuple: WrittenType | undefined,
  index: number,
): WrittenType | undefined {
  return elementsOf(reflector, tuple)[index]
}

function elementsOf(
  reflector: Reflector,
  tuple: WrittenType | undefined,
  depth = 0,
): (WrittenType | undefined)[] {
  for (const source of tuple && depth < 8 ? underlyingTypes(reflector, tuple) : []) {
    if (is.isUnionTypeNode(source.node)) break
    if (!is.isTupleTypeNode(source.node)) continue
    return source.node.elements.flatMap((element) => {
      const isRest = is.isRestTypeNode(element) || (is.isNamedTupleMember(element) && element.dotDotDotToken)
      if (!isRest) return [writtenPart(source, element)]
      const spread = {
        ...writtenPart(source, (element as { type: WrittenType['node'] }).type),
        isIndirect: true,
      }
      const elements = elementsOf(reflector, spread, depth + 1)
      return elements.length > 0 ? elements : [writtenItem(reflector, spread)]
    })
  }
  return []
}

/** How the keys and the values of a record were written. */
export function writtenRecord(
  reflector: Reflector,
  record: WrittenType | undefined,
): { key?: WrittenType; value?: WrittenType } {
  for (const source of record ? underlyingTypes(reflector, record) : []) {
    const { node } = source
    if (is.isUnionTypeNode(node)) break
    const value = writtenTypeArgument(source, 'Record') ?? recordBase(reflector, source)
    if (value && !isListed(argumentsOf(source)[0]!)) return { key: argumentsOf(source)[0], value }
    const members: readonly Node[] = isOwner(node) || is.isTypeLiteralNode(node) ? node.members : []
    const signature = members.find(is.isIndexSignatureDeclaration)
    if (signature)
      return {
        key: writtenPart(source, signature.parameters[0]!.type!),
        value: writtenPart(source, signature.type!),
      }
    if (!is.isMappedTypeNode(node)) continue
    const { constraint } = node.typeParameter
    if (is.isTypeOperatorNode(constraint!) || isListed(writtenPart(source, constraint!))) continue
    return {
      key: writtenPart(source, constraint!),
      value: node.type && { ...writtenPart(source, node.type), isIndirect: true },
    }
  }
  return {}
}

function recordBase(reflector: Reflector, source: WrittenType): WrittenType | undefined {
  const isBase = is.isExpressionWithTypeArguments(source.node)
  return isBase && referencedSymbol(reflector, source.node)?.name === 'Record'
    ? argumentsOf(source)[1]
    : undefined
}

/** Keys that are written out make fields, and no record. */
function isListed({ node }: WrittenType): boolean {
  return is.isUnionTypeNode(node) ? node.types.every(is.isLiteralTypeNode) : is.isLiteralTypeNode(node)
}
