import { type ConditionalTypeNode, type Node, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { SymbolFlags, type Type, TypeFlags } from 'typescript/sync'
import { isOwner } from '../../checker/class-chain.js'
import type { Reflector } from '../../checker/reflector.js'
import { findAll } from '../../checker/syntax.js'
import { followAliases, type FollowedType, type WrittenType, writtenPart } from '../written-type.js'
import { writtenItem } from './written-items.js'
import { writtenProperty, nameOf } from './written-members.js'
import { argumentsOf, referencedSymbol } from './reference.js'

type Inferred = Map<string, WrittenType>

/** The branch of a conditional type that holds, or nothing if that cannot be told. */
export function chosenBranch(
  reflector: Reflector,
  writtenType: WrittenType,
  node: ConditionalTypeNode,
): WrittenType | undefined {
  const branch = (chosen: Node, inferred: Inferred = new Map()): WrittenType => ({
    node: chosen,
    bindings: new Map([...(writtenType.bindings ?? []), ...inferred]),
    isIndirect: true,
  })
  // Nothing is of the type `never`, so whatever exists came from the other branch.
  if (node.trueType.kind === SyntaxKind.NeverKeyword) return branch(node.falseType)
  const isOnlyBranch = node.falseType.kind === SyntaxKind.NeverKeyword
  const checked = writtenPart(writtenType, node.checkType)
  const pattern = writtenPart(writtenType, node.extendsType)
  const wanted = [node.extendsType, ...findAll(node.extendsType, is.isInferTypeNode)].filter(
    is.isInferTypeNode,
  )

  if (wanted.length > 0) {
    const inferred: Inferred = new Map()
    match(reflector, checked, pattern, inferred)
    if (inferred.size > 0) return branch(node.trueType, inferred)
    const fails =
      !isOnlyBranch && typesOf(reflector, checked)?.every((type) => lacksMembers(reflector, type, pattern))
    return fails ? branch(node.falseType) : undefined
  }
  if (isOnlyBranch) return branch(node.trueType)
  const verdicts = new Set(verdictsOf(reflector, checked, pattern))
  if (verdicts.size !== 1) return undefined
  return branch(verdicts.has(true) ? node.trueType : node.falseType)
}

/** Null and undefined have no rules, so they do not count against the rest of a union. */
function verdictsOf(reflector: Reflector, checked: WrittenType, pattern: WrittenType): boolean[] {
  const [given, targets] = [typesOf(reflector, checked), typesOf(reflector, pattern)]
  if (!given || !targets) return []
  return given.map((type) => targets.some((target) => reflector.checker.isTypeAssignableTo(type, target)))
}

/** The members of a written type, unless they depend on a type parameter that is unknown here. */
function typesOf(reflector: Reflector, written: WrittenType): Type[] | undefined {
  const writtenType = followAliases(reflector, written)
  const { node, key } = writtenType
  if (key !== undefined) return [reflector.checker.getStringLiteralType(key)]
  if (is.isUnionTypeNode(node)) {
    const members = node.types.map((each) => typesOf(reflector, writtenPart(writtenType, each)))
    return members.includes(undefined) ? undefined : (members as Type[][]).flat()
  }
  const [type] = reflector.typesAt([node])
  if (type!.flags & (TypeFlags.InstantiableNonPrimitive | TypeFlags.Index)) return undefined
  return [...(type!.isUnionType() ? type!.getTypes() : [type!])].filter(
    ({ flags }) => !(flags & TypeFlags.Nullable),
  )
}

/** Whether a type surely fails a pattern with `infer`, which demands a member that it does not have. */
function lacksMembers(reflector: Reflector, type: Type, pattern: WrittenType): boolean {
  const [wanted] = reflector.typesAt([pattern.node])
  const target = wanted!.getNonNullableType()
  if (!target.isObjectType()) return false
  const demanded = target.getProperties().filter(({ flags }) => !(flags & SymbolFlags.Optional))
  const has = new Set(type.getApparentProperties().map(({ name }) => name))
  if (demanded.length === 0)
    return target.getCallSignatures().length > 0 && type.getCallSignatures().length === 0
  return demanded.some(({ name }) => !has.has(name))
}

/** Notes what each `infer` of the pattern meets in the written type. */
function match(
  reflector: Reflector,
  written: WrittenType | undefined,
  pattern: WrittenType,
  inferred: Inferred,
  depth = 0,
): void {
  if (!written || depth > 8) return
  const wanted = followAliases(reflector, pattern)
  const { node } = wanted
  if (is.isInferTypeNode(node)) return void inferred.set(node.typeParameter.name.text, written)
  const given = followAliases(reflector, written)
  for (const [part, partPattern] of pairsOf(reflector, given, wanted))
    match(reflector, part, partPattern, inferred, depth + 1)
}

function pairsOf(
  reflector: Reflector,
  given: FollowedType,
  wanted: FollowedType,
): [WrittenType | undefined, WrittenType][] {
  const { node } = wanted
  if (node === given.node)
    return [...(wanted.bindings ?? [])].map(([name, writtenType]) => [given.bindings?.get(name), writtenType])
  const item = isOwner(node) ? undefined : writtenItem(reflector, wanted)
  if (item) return [[writtenItem(reflector, given), item]]
  if (is.isTupleTypeNode(node) && is.isTupleTypeNode(given.node)) {
    const { elements } = given.node
    const isPlain = [...elements, ...node.elements].every((each) => !is.isRestTypeNode(each))
    return isPlain
      ? node.elements.map((each, at) => [
          elements[at] && writtenPart(given, elements[at]),
          writtenPart(wanted, each),
        ])
      : []
  }
  if (is.isTypeLiteralNode(node)) {
    return node.members
      .filter(is.isPropertySignatureDeclaration)
      .flatMap((each) =>
        each.type
          ? [[writtenProperty(reflector, given, nameOf(each) ?? ''), writtenPart(wanted, each.type)]]
          : [],
      )
  }
  const symbol = referencedSymbol(reflector, node)
  if (!symbol || symbol !== referencedSymbol(reflector, given.node)) return []
  return argumentsOf(wanted).map((writtenType, index) => [argumentsOf(given)[index], writtenType])
}
