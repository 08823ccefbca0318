import type { IndexedAccessTypeNode, MappedTypeNode, Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { SymbolFlags } from 'typescript/sync'
import { isBuiltInNamed } from '../../checker/known-types.js'
import type { Reflector } from '../../checker/reflector.js'
import { findAll, isKeyOf, nameOf } from '../../checker/syntax.js'
import {
  asIndirect,
  followAliases,
  type FollowedType,
  writtenPart,
  type WrittenType,
} from '../written-type.js'
import { argumentsOf, referencedSymbol } from './reference.js'
import { underlyingTypes } from './underlying-types.js'
import { followIndexedAccess, writtenProperty } from './written-members.js'

// The template of a mapped type is what stands after its colon: the `T[K] | null` of `{ [K in keyof T]: T[K] | null }`.

/** How far mapped types are followed into the mapped types that they map. */
const maxDepth = 8

/** The template of a mapped type, in which `K` stands for one key. */
export function writtenTemplate(
  written: WrittenType,
  mapped: MappedTypeNode,
  key: string,
): WrittenType | undefined {
  if (!mapped.type) return undefined
  const { name } = mapped.typeParameter
  const bindings = new Map(written.bindings)
  bindings.set(name.text, { node: name, key })
  return { node: mapped.type, bindings, isIndirect: true }
}

/** The first `T[K]` in the template of a mapped type. */
export function keyedAccess(mapped: MappedTypeNode): IndexedAccessTypeNode | undefined {
  const template = mapped.type
  if (!template) return undefined
  const keyName = mapped.typeParameter.name.text
  const inTemplate = findAll(mapped, is.isIndexedAccessTypeNode).filter(({ pos }) => pos >= template.pos)
  return inTemplate.find(({ indexType }) => indexType.getText() === keyName)
}

/** The field that a mapped type has made a property of: `User`'s `email`, for the template `User[K]` and that key. */
export function mappedMember(
  reflector: Reflector,
  template: WrittenType,
  key: string,
  depth = 0,
): Node | undefined {
  if (template.member) return nameOf(template.member) === key ? template.member : undefined
  const mapped = template.node.parent
  if (!is.isMappedTypeNode(mapped) || depth > maxDepth) return undefined
  const access = keyedAccess(mapped)
  if (!access) return undefined
  const accessed = followIndexedAccess(reflector, template, access)
  return accessed && mappedMember(reflector, accessed, key, depth + 1)
}

/**
 * How the type of a mapped field was written, where that is not what its declaration says:
 * `{ [K in keyof T]: boolean }` and `{ [K in keyof T]: { value: T[K] } }` do not keep the types of `T`.
 * Of nested mapped types it gives the outermost template, if any of them reshapes the field.
 *
 * `key` is the field's declared name. With `isRenamed`, an `as` clause has given it another in `container`.
 */
export function reshapingTemplate(
  reflector: Reflector,
  container: WrittenType,
  key: string,
  isRenamed = false,
): WrittenType | undefined {
  let outermost: WrittenType | undefined
  for (const underlying of underlyingTypes(reflector, container, isRenamed ? undefined : key)) {
    const { node } = underlying
    if (!is.isMappedTypeNode(node) || !node.type) continue
    const reshapes = reshapesFields(reflector, node, node.type)
    if (outermost && !reshapes) continue
    const object = mappedObject(underlying)
    if (!object || !writtenProperty(reflector, object, key)) continue
    outermost ??= writtenTemplate(underlying, node, key)
    if (reshapes) return outermost
  }
  return undefined
}

/** True for templates that wrap a field's type, as `T[K][]` and `Box<T[K]>` do, or that ignore it, as `boolean` does. */
function reshapesFields(reflector: Reflector, mapped: MappedTypeNode, template: Node): boolean {
  if (is.isTypeLiteralNode(template) || is.isTupleTypeNode(template) || is.isArrayTypeNode(template))
    return true
  const symbol = referencedSymbol(reflector, template)
  if (symbol && symbol.flags & (SymbolFlags.Interface | SymbolFlags.Class)) return true
  return !keyedAccess(mapped)
}

/** The `T` of `{ [K in keyof T]: … }`. */
function mappedObject(written: WrittenType): WrittenType | undefined {
  if (!is.isMappedTypeNode(written.node)) return undefined
  const keys = written.node.typeParameter.constraint
  return keys && isKeyOf(keys) ? writtenPart(written, keys.type) : undefined
}

/** `Mail` for `Partial<Mail>`. A mapped type gives a primitive back as it is, so the argument's rules still hold. */
export function withoutMapping(reflector: Reflector, written: FollowedType, depth = 0): FollowedType {
  const symbol = referencedSymbol(reflector, written.node)
  const isUtilityType = isBuiltInNamed(symbol, 'Partial', 'Required', 'Readonly')
  const argument = isUtilityType ? argumentsOf(written)[0] : mappedObject(written)
  if (!argument || depth > maxDepth) return written
  const inner = withoutMapping(reflector, followAliases(reflector, asIndirect(argument)), depth + 1)
  return {
    ...inner,
    aliases: [...written.aliases, ...inner.aliases],
    ruleSources: [...written.ruleSources, ...inner.ruleSources],
  }
}
