import {
  type ConditionalTypeNode,
  type Node,
  SyntaxKind,
  type TupleTypeNode,
  type TypeLiteralNode,
} from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { SymbolFlags, type Type, TypeFlags } from 'typescript/sync'
import { isOwner } from '../../checker/class-chain.js'
import type { Reflector } from '../../checker/reflector.js'
import { findAll, nameOf } from '../../checker/syntax.js'
import { unionMembers } from '../../checker/type-parts.js'
import {
  followAliases,
  type FollowedType,
  type TypeBindings,
  writtenPart,
  type WrittenType,
} from '../written-type.js'
import { argumentsOf, referencedSymbol } from './reference.js'
import { writtenItem } from './written-items.js'
import { writtenProperty } from './written-members.js'

// In `T extends (infer Item)[] ? Item : T`, this file calls `T` the checked type and `(infer Item)[]` the pattern.

/** A part of the checked type, if it has one there, and the part of the pattern that it meets. */
type MatchedParts = [checked: WrittenType | undefined, pattern: WrittenType]

const maxPatternDepth = 8

/**
 * The branch of a conditional type that holds, or nothing if that cannot be told. With `Mail[]` for `T`,
 * `T extends (infer Item)[] ? Item : T` gives `Item`, which then stands for `Mail`.
 */
export function chosenBranch(
  reflector: Reflector,
  written: WrittenType,
  node: ConditionalTypeNode,
): WrittenType | undefined {
  // No value is of the type `never`, so whatever exists came from the other branch.
  if (isNever(node.trueType)) return branch(written, node.falseType)
  if (hasInfer(node.extendsType)) return branchByInference(reflector, written, node)
  if (isNever(node.falseType)) return branch(written, node.trueType)

  const checked = writtenPart(written, node.checkType)
  const pattern = writtenPart(written, node.extendsType)
  const holds = isAssignable(reflector, checked, pattern)
  if (holds === undefined) return undefined
  return branch(written, holds ? node.trueType : node.falseType)
}

function isNever(node: Node): boolean {
  return node.kind === SyntaxKind.NeverKeyword
}

function hasInfer(pattern: Node): boolean {
  return is.isInferTypeNode(pattern) || findAll(pattern, is.isInferTypeNode).length > 0
}

function branch(conditional: WrittenType, node: Node, inferred: TypeBindings = new Map()): WrittenType {
  const outer = conditional.bindings ?? []
  return { node, bindings: new Map([...outer, ...inferred]), isIndirect: true }
}

function branchByInference(
  reflector: Reflector,
  written: WrittenType,
  node: ConditionalTypeNode,
): WrittenType | undefined {
  const checked = writtenPart(written, node.checkType)
  const pattern = writtenPart(written, node.extendsType)
  const inferred: TypeBindings = new Map()
  infer(reflector, [checked, pattern], inferred)
  if (inferred.size > 0) return branch(written, node.trueType, inferred)
  if (isNever(node.falseType)) return undefined
  const surelyFails = typesOf(reflector, checked)?.every((type) => lacksMembers(reflector, type, pattern))
  return surelyFails ? branch(written, node.falseType) : undefined
}

/** Whether the checked type extends the pattern. Undefined if that is unknown, or differs among a union's members. */
function isAssignable(reflector: Reflector, checked: WrittenType, pattern: WrittenType): boolean | undefined {
  const sources = typesOf(reflector, checked)
  const targets = typesOf(reflector, pattern)
  if (!sources || !targets) return undefined
  const answers = sources.map((source) =>
    targets.some((target) => reflector.checker.isTypeAssignableTo(source, target)),
  )
  return new Set(answers).size === 1 ? answers[0] : undefined
}

/**
 * The members of a written type, unless they depend on a type parameter that is unknown here. Null and undefined
 * are left out: they have no rules, so the branch that they take does not matter.
 */
function typesOf(reflector: Reflector, written: WrittenType): Type[] | undefined {
  const followed = followAliases(reflector, written)
  const { node, key } = followed
  if (key !== undefined) return [reflector.checker.getStringLiteralType(key)]
  if (is.isUnionTypeNode(node)) {
    const members = node.types.map((member) => typesOf(reflector, writtenPart(followed, member)))
    return members.every((types) => types !== undefined) ? members.flat() : undefined
  }
  const type = reflector.typeAt(node)
  const dependsOnTypeParameter = type.flags & (TypeFlags.InstantiableNonPrimitive | TypeFlags.Index)
  if (dependsOnTypeParameter) return undefined
  return unionMembers(type).filter(({ flags }) => !(flags & TypeFlags.Nullable))
}

/** Whether a type surely fails a pattern by lacking what it demands, as `string` lacks the `then` of `Promise<infer T>`. */
function lacksMembers(reflector: Reflector, type: Type, pattern: WrittenType): boolean {
  const target = reflector.typeAt(pattern.node).getNonNullableType()
  if (!target.isObjectType()) return false
  const demanded = target.getProperties().filter(({ flags }) => !(flags & SymbolFlags.Optional))
  const present = new Set(type.getApparentProperties().map(({ name }) => name))
  if (demanded.length > 0) return demanded.some(({ name }) => !present.has(name))
  const demandsFunction = target.getCallSignatures().length > 0
  return demandsFunction && type.getCallSignatures().length === 0
}

/** Notes in `inferred` what each `infer` of the pattern meets in the checked type. */
function infer(
  reflector: Reflector,
  [checked, pattern]: MatchedParts,
  inferred: TypeBindings,
  depth = 0,
): void {
  if (!checked || depth > maxPatternDepth) return
  const followedPattern = followAliases(reflector, pattern)
  if (is.isInferTypeNode(followedPattern.node)) {
    inferred.set(followedPattern.node.typeParameter.name.text, checked)
    return
  }
  const followedChecked = followAliases(reflector, checked)
  for (const parts of matchParts(reflector, followedChecked, followedPattern))
    infer(reflector, parts, inferred, depth + 1)
}

/** Pairs the parts of two types that are built alike: `Mail` with `infer T`, for `Page<Mail>` and `Page<infer T>`. */
function matchParts(reflector: Reflector, checked: FollowedType, pattern: FollowedType): MatchedParts[] {
  const { node } = pattern
  // Both have led into the same generic alias.
  if (node === checked.node) {
    const patternBindings = [...(pattern.bindings ?? [])]
    return patternBindings.map(([name, argument]) => [checked.bindings?.get(name), argument])
  }
  const item = isOwner(node) ? undefined : writtenItem(reflector, pattern)
  if (item) return [[writtenItem(reflector, checked), item]]
  if (is.isTupleTypeNode(node)) return matchElements(checked, pattern, node)
  if (is.isTypeLiteralNode(node)) return matchProperties(reflector, checked, pattern, node)

  const symbol = referencedSymbol(reflector, node)
  if (!symbol || symbol !== referencedSymbol(reflector, checked.node)) return []
  return argumentsOf(pattern).map((argument, index) => [argumentsOf(checked)[index], argument])
}

function matchElements(checked: WrittenType, pattern: WrittenType, tuple: TupleTypeNode): MatchedParts[] {
  if (!is.isTupleTypeNode(checked.node)) return []
  const { elements } = checked.node
  if ([...elements, ...tuple.elements].some(is.isRestTypeNode)) return []
  return tuple.elements.map((patternElement, index) => {
    const element = elements[index]
    return [element && writtenPart(checked, element), writtenPart(pattern, patternElement)]
  })
}

function matchProperties(
  reflector: Reflector,
  checked: WrittenType,
  pattern: WrittenType,
  literal: TypeLiteralNode,
): MatchedParts[] {
  const matched: MatchedParts[] = []
  for (const property of literal.members.filter(is.isPropertySignatureDeclaration)) {
    if (!property.type) continue
    const name = nameOf(property) ?? ''
    matched.push([writtenProperty(reflector, checked, name), writtenPart(pattern, property.type)])
  }
  return matched
}
