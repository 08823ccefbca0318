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
  lend,
  within,
  writtenLiterals,
} from '../written-type.js'
import { elementHint, itemHint } from './item-hint.js'
import { argumentsOf, parametersOf } from './reference.js'
import { rewrittenHint } from './rewritten-hint.js'
import { bindingsOf, mayHold, sourcesOf } from './sources.js'

/** How the type of a field was written, with what the type that holds it gives for its type parameters. */
export function declaredHint(
  reflector: Reflector,
  outer: WrittenType | undefined,
  member: Node,
): WrittenType | undefined {
  const hint = writtenTypeOf(member)
  let generic: Node | undefined = member.parent
  while (generic && parametersOf(generic).length === 0) generic = generic.parent
  if (!hint || !outer || !generic) return hint
  // `Pick` and `Omit` may know the field under another name.
  const bindings =
    bindingsOf(reflector, outer, generic, nameOf(member)) ?? bindingsOf(reflector, outer, generic)
  if (!bindings) return hint
  return { ...hint, bindings: new Map([...bindings].map(([name, given]) => [name, lend(given)])) }
}

/** What `User['email']` stands for. */
export function accessedHint(
  reflector: Reflector,
  hint: WrittenType,
  node: IndexedAccessTypeNode,
): WrittenType | undefined {
  const object = followAliases(reflector, within(hint, node.objectType))
  const index = followAliases(reflector, within(hint, node.indexType))
  if (is.isTypeQueryNode(object.node)) return undefined
  if (index.node.kind === SyntaxKind.NumberKeyword) {
    const item = itemHint(reflector, object)
    return item && lend(item)
  }
  const [key] =
    index.key !== undefined || is.isLiteralTypeNode(index.node) ? writtenLiterals(reflector, index) : []
  if (key === undefined) return undefined
  const found = is.isTupleTypeNode(object.node)
    ? elementHint(reflector, object, Number(key))
    : (askChecker(reflector, object, key) ?? memberHint(reflector, object, key))
  return found && lend(found)
}

function askChecker(reflector: Reflector, object: WrittenType, key: string): WrittenType | undefined {
  if (isOwner(object.node) || is.isMappedTypeNode(object.node)) return undefined
  const [type] = reflector.typesAt([object.node])
  const [only, other] = type!.getProperty(key)?.declarations ?? []
  const member = only && !other ? only.resolve() : undefined
  return member && (rewrittenHint(reflector, object, key) ?? hintOfMember(reflector, object, member))
}

function hintOfMember(reflector: Reflector, outer: WrittenType, member: Node): WrittenType {
  return { ...(declaredHint(reflector, outer, member) ?? { node: member }), member }
}

/** How the type under a key was written, for a property that the checker has no declaration of. */
export function memberHint(reflector: Reflector, outer: WrittenType, key: string): WrittenType | undefined {
  let unsure: WrittenType | undefined
  for (const source of sourcesOf(reflector, outer, key)) {
    const { node } = source
    const member = membersOf(node).find((each) => nameOf(each) === key)
    if (member) return hintOfMember(reflector, source, member)
    const value = writtenTypeArgument(source, 'Record')
    if (value && mayHold(reflector, argumentsOf(source)[0]!, key)) return lend(value)
    if (
      !is.isMappedTypeNode(node) ||
      !mayHold(reflector, within(source, node.typeParameter.constraint!), key)
    )
      continue
    const template = templateHint(source, node, key)
    const [access] = keyedAccesses(node)
    // Of several mapped types with computed keys, the one whose object has this key has made it.
    if (!template || !access || accessedHint(reflector, template, access)) return template
    unsure ??= template
  }
  return unsure
}

export function templateHint(
  source: WrittenType,
  mapped: MappedTypeNode,
  key: string,
): WrittenType | undefined {
  const { name } = mapped.typeParameter
  const bindings = new Map(source.bindings).set(name.text, { node: name, key })
  return mapped.type && { node: mapped.type, bindings, lent: true }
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
  const accessed = access && accessedHint(reflector, template, access)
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
