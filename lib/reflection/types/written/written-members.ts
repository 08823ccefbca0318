import { type IndexedAccessTypeNode, type MappedTypeNode, type Node, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { isOwner } from '../../checker/class-chain.js'
import type { Reflector } from '../../checker/reflector.js'
import { findAll } from '../../checker/syntax.js'
import {
  writtenTypeArgument,
  followAliases,
  type WrittenType,
  writtenTypeOf,
  asIndirect,
  writtenPart,
  writtenLiterals,
} from '../written-type.js'
import { writtenElement, writtenItem } from './written-items.js'
import { argumentsOf, parametersOf } from './reference.js'
import { reshapingTemplate } from './mapped-types.js'
import { bindingsOf, mayHold, underlyingTypes } from './underlying-types.js'

/** How the type of a field was written, with what the type that holds it gives for its type parameters. */
export function writtenTypeOfMember(
  reflector: Reflector,
  outer: WrittenType | undefined,
  member: Node,
): WrittenType | undefined {
  const writtenType = writtenTypeOf(member)
  let generic: Node | undefined = member.parent
  while (generic && parametersOf(generic).length === 0) generic = generic.parent
  if (!writtenType || !outer || !generic) return writtenType
  // `Pick` and `Omit` may know the field under another name.
  const bindings =
    bindingsOf(reflector, outer, generic, nameOf(member)) ?? bindingsOf(reflector, outer, generic)
  if (!bindings) return writtenType
  return {
    ...writtenType,
    bindings: new Map([...bindings].map(([name, given]) => [name, asIndirect(given)])),
  }
}

/** What `User['email']` stands for. */
export function followIndexedAccess(
  reflector: Reflector,
  writtenType: WrittenType,
  node: IndexedAccessTypeNode,
): WrittenType | undefined {
  const object = followAliases(reflector, writtenPart(writtenType, node.objectType))
  const index = followAliases(reflector, writtenPart(writtenType, node.indexType))
  if (is.isTypeQueryNode(object.node)) return undefined
  if (index.node.kind === SyntaxKind.NumberKeyword) {
    const item = writtenItem(reflector, object)
    return item && asIndirect(item)
  }
  const [key] =
    index.key !== undefined || is.isLiteralTypeNode(index.node) ? writtenLiterals(reflector, index) : []
  if (key === undefined) return undefined
  const found = is.isTupleTypeNode(object.node)
    ? writtenElement(reflector, object, Number(key))
    : (askChecker(reflector, object, key) ?? writtenProperty(reflector, object, key))
  return found && asIndirect(found)
}

function askChecker(reflector: Reflector, object: WrittenType, key: string): WrittenType | undefined {
  if (isOwner(object.node) || is.isMappedTypeNode(object.node)) return undefined
  const [type] = reflector.typesAt([object.node])
  const [only, other] = type!.getProperty(key)?.declarations ?? []
  const member = only && !other ? only.resolve() : undefined
  return member && (reshapingTemplate(reflector, object, key) ?? writtenWithMember(reflector, object, member))
}

function writtenWithMember(reflector: Reflector, outer: WrittenType, member: Node): WrittenType {
  return { ...(writtenTypeOfMember(reflector, outer, member) ?? { node: member }), member }
}

/** How the type under a key was written, for a property that the checker has no declaration of. */
export function writtenProperty(
  reflector: Reflector,
  outer: WrittenType,
  key: string,
): WrittenType | undefined {
  let unsure: WrittenType | undefined
  for (const source of underlyingTypes(reflector, outer, key)) {
    const { node } = source
    const member = membersOf(node).find((each) => nameOf(each) === key)
    if (member) return writtenWithMember(reflector, source, member)
    const value = writtenTypeArgument(source, 'Record')
    if (value && mayHold(reflector, argumentsOf(source)[0]!, key)) return asIndirect(value)
    if (
      !is.isMappedTypeNode(node) ||
      !mayHold(reflector, writtenPart(source, node.typeParameter.constraint!), key)
    )
      continue
    const template = writtenTemplate(source, node, key)
    const [access] = keyedAccesses(node)
    // Of several mapped types with computed keys, the one whose object has this key has made it.
    if (!template || !access || followIndexedAccess(reflector, template, access)) return template
    unsure ??= template
  }
  return unsure
}

export function writtenTemplate(
  source: WrittenType,
  mapped: MappedTypeNode,
  key: string,
): WrittenType | undefined {
  const { name } = mapped.typeParameter
  const bindings = new Map(source.bindings).set(name.text, { node: name, key })
  return mapped.type && { node: mapped.type, bindings, isIndirect: true }
}

/** The `T[K]` in the type that a mapped type gives to each key. */
export function keyedAccesses(mapped: MappedTypeNode): IndexedAccessTypeNode[] {
  const key = mapped.typeParameter.name.text
  return findAll(mapped, is.isIndexedAccessTypeNode).filter(
    ({ indexType, pos }) => indexType.getText() === key && pos >= (mapped.type?.pos ?? Infinity),
  )
}

/** The declared field that a mapped type has made the property `key` of. */
export function mappedMember(
  reflector: Reflector,
  template: WrittenType,
  key: string,
  depth = 0,
): Node | undefined {
  if (template.member) return nameOf(template.member) === key ? template.member : undefined
  const mapped = template.node.parent
  if (!is.isMappedTypeNode(mapped) || depth > 8) return undefined
  const [access] = keyedAccesses(mapped)
  const accessed = access && followIndexedAccess(reflector, template, access)
  return accessed && mappedMember(reflector, accessed, key, depth + 1)
}

function membersOf(node: Node): Node[] {
  if (!isOwner(node) && !is.isTypeLiteralNode(node)) return []
  return (node.members as readonly Node[]).flatMap((member): Node[] =>
    is.isConstructorDeclaration(member) ? member.parameters.filter(({ modifiers }) => modifiers) : [member],
  )
}

export function nameOf(member: Node): string | undefined {
  return (member as { name?: { text?: string } }).name?.text
}
