import { type IndexedAccessTypeNode, type MappedTypeNode, type Node, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { isOwner } from '../../checker/class-chain.js'
import { propertyOf } from '../../checker/kept-answers.js'
import type { Reflector } from '../../checker/reflector.js'
import { nameOf } from '../../checker/syntax.js'
import {
  asIndirect,
  followAliases,
  writtenLiterals,
  writtenPart,
  type WrittenType,
  writtenTypeArgument,
  writtenTypeOf,
} from '../written-type.js'
import { keyedAccess, reshapingTemplate, writtenTemplate } from './mapped-types.js'
import { argumentsOf, parametersOf } from './reference.js'
import { bindingsOf, mayIncludeKey, underlyingTypes } from './underlying-types.js'
import { writtenElement, writtenItem } from './written-items.js'

/**
 * The annotation of a member, with what the `container` gives for its type parameters. For `data: T` in
 * `Envelope<Mail>`, it is `T` standing for `Mail`.
 */
export function writtenTypeOfMember(
  reflector: Reflector,
  container: WrittenType | undefined,
  member: Node,
): WrittenType | undefined {
  const annotation = writtenTypeOf(member)
  if (!annotation || !container) return annotation
  const generic = enclosingGeneric(member)
  if (!generic) return annotation
  // The second search ignores the name, since a mapped type may have renamed the field before a `Pick` chose it.
  const bindings =
    bindingsOf(reflector, container, generic, nameOf(member)) ?? bindingsOf(reflector, container, generic)
  if (!bindings) return annotation
  const indirect = new Map([...bindings].map(([name, argument]) => [name, asIndirect(argument)]))
  return { ...annotation, bindings: indirect }
}

/** The nearest declaration around a node that has type parameters. */
function enclosingGeneric({ parent }: Node): Node | undefined {
  if (!parent) return undefined
  return parametersOf(parent).length > 0 ? parent : enclosingGeneric(parent)
}

/** What `User['email']`, `Pair[0]` or `List[number]` stands for. */
export function followIndexedAccess(
  reflector: Reflector,
  written: WrittenType,
  node: IndexedAccessTypeNode,
): WrittenType | undefined {
  const object = followAliases(reflector, writtenPart(written, node.objectType))
  const index = followAliases(reflector, writtenPart(written, node.indexType))
  if (is.isTypeQueryNode(object.node)) return undefined
  const accessed = writtenAtIndex(reflector, object, index)
  return accessed && asIndirect(accessed)
}

function writtenAtIndex(
  reflector: Reflector,
  object: WrittenType,
  index: WrittenType,
): WrittenType | undefined {
  if (index.node.kind === SyntaxKind.NumberKeyword) return writtenItem(reflector, object)
  const isOneKey = index.key !== undefined || is.isLiteralTypeNode(index.node)
  if (!isOneKey) return undefined
  const [key] = writtenLiterals(reflector, index)
  if (key === undefined) return undefined
  if (is.isTupleTypeNode(object.node)) return writtenElement(reflector, object, Number(key))
  return propertyByChecker(reflector, object, key) ?? writtenProperty(reflector, object, key)
}

/** How a property was written, if the checker knows its one declaration. */
function propertyByChecker(reflector: Reflector, object: WrittenType, key: string): WrittenType | undefined {
  if (isOwner(object.node) || is.isMappedTypeNode(object.node)) return undefined
  const declarations = propertyOf(reflector, reflector.typeAt(object.node), key)?.declarations
  if (declarations?.length !== 1) return undefined
  const member = declarations[0]!.resolve()
  if (!member) return undefined
  return reshapingTemplate(reflector, object, key) ?? writtenWithMember(reflector, object, member)
}

/** A member's annotation, which remembers the member so that its rules are inherited. Without one, the member stands in. */
function writtenWithMember(reflector: Reflector, container: WrittenType, member: Node): WrittenType {
  const annotation = writtenTypeOfMember(reflector, container, member) ?? { node: member }
  return { ...annotation, member }
}

/**
 * How the type under a key was written, going by the syntax alone. The checker has no declaration for a property such
 * as the `home` of `Record<'home' | 'work', Mail>`, where this gives `Mail`.
 */
export function writtenProperty(
  reflector: Reflector,
  object: WrittenType,
  key: string,
): WrittenType | undefined {
  let fallback: WrittenType | undefined
  for (const underlying of underlyingTypes(reflector, object, key)) {
    const { node } = underlying
    const member = membersOf(node).find((each) => nameOf(each) === key)
    if (member) return writtenWithMember(reflector, underlying, member)

    const recordValue = writtenTypeArgument(underlying, 'Record')
    if (recordValue && mayIncludeKey(reflector, argumentsOf(underlying)[0]!, key))
      return asIndirect(recordValue)

    if (!is.isMappedTypeNode(node)) continue
    if (!mayIncludeKey(reflector, writtenPart(underlying, node.typeParameter.constraint!), key)) continue
    const template = writtenTemplate(underlying, node, key)
    if (!template || canFillTemplate(reflector, template, node)) return template
    fallback ??= template
  }
  return fallback
}

/** Of `{ [K in KeysOf<A>]: A[K] } & { [K in KeysOf<B>]: B[K] }`, the part whose `A[K]` or `B[K]` exists has made a key. */
function canFillTemplate(reflector: Reflector, template: WrittenType, mapped: MappedTypeNode): boolean {
  const access = keyedAccess(mapped)
  return !access || followIndexedAccess(reflector, template, access) !== undefined
}

/** The members that a declaration writes out, with a constructor's parameter properties in place of the constructor. */
function membersOf(node: Node): Node[] {
  if (!isOwner(node) && !is.isTypeLiteralNode(node)) return []
  return (node.members as readonly Node[]).flatMap((member): Node[] => {
    if (!is.isConstructorDeclaration(member)) return [member]
    return member.parameters.filter(({ modifiers }) => modifiers)
  })
}
