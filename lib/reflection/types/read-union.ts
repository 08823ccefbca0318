import type { Node, UnionTypeNode } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type LiteralType, type Type, TypeFlags, type UnionType } from 'typescript/sync'
import { groupBy } from '../../graph/group-by.js'
import { onceForEach } from '../../graph/once-for-each.js'
import type { TypeNode } from '../../manifest/type-node.js'
import type { Reflector } from '../checker/reflector.js'
import { unionMembers } from '../checker/type-parts.js'
import { readFlags } from './read-flags.js'
import { readLabels } from './read-labels.js'
import { hasAbsorbedLiterals } from './read-reduced-union.js'
import { readType } from './read-type.js'
import { asIndirect, writtenLiterals, writtenPart, type WrittenType } from './written-type.js'
import { hasWrittenRules } from './written/rules-fingerprint.js'
import { unionComponentsIn } from './written/schema-components.js'
import { isNonLiteral } from './written/underlying-types.js'

const undefinedOrVoid = TypeFlags.Undefined | TypeFlags.Void

export function admitsUndefined(type: Type): boolean {
  return unionMembers(type).some(({ flags }) => flags & undefinedOrVoid)
}

/** The members of a union as they were combined: `Status` and `null` for `Status | null`, and not each status. */
export function unionParts(type: Type): readonly Type[] {
  if (!type.isUnionType()) return [type]
  const origin = type.getOrigin()
  return origin?.isUnionType() ? origin.getTypes() : type.getTypes()
}

/** A union without its `undefined`, which makes a field optional and is no JSON value. */
export function readUnion(reflector: Reflector, type: UnionType, written: WrittenType | undefined): TypeNode {
  const parts = unionParts(type).filter(({ flags }) => !(flags & undefinedOrVoid))
  const components = written ? unionComponentsIn(reflector, type, written) : []
  if (components.length === 0) return readMembers(reflector, parts, written)

  const covered = new Set(components.flatMap((component) => unionMembers(component.type)))
  const others = type.getTypes().filter((part) => !covered.has(part) && !(part.flags & undefinedOrVoid))
  const rest = readMembers(reflector, others, written)
  const members = [
    ...components.map((component) => readType(reflector, component.type, component.written)),
    ...(rest.kind === 'union' ? rest.members : [rest]).filter(({ kind }) => kind !== 'never'),
  ]
  return members.length === 1 ? members[0]! : { kind: 'union', members }
}

/** The node for a value that is one of these types. The literals come first, as one enum, and null comes last. */
export function readMembers(
  reflector: Reflector,
  parts: readonly Type[],
  written: WrittenType | undefined,
): TypeNode {
  const nonNull = parts.filter(({ flags }) => !(flags & TypeFlags.Null))
  const isOnlyMember = nonNull.length === 1
  const members = nonNull
    .filter((part) => !isEnumValue(part))
    .map((part) => readType(reflector, part, writtenUnionMember(reflector, written, part, isOnlyMember)))
    .filter(({ kind }) => kind !== 'never')
    // In `{ toJSON(): unknown } | Record<string, unknown>`, an object that has the method must meet that member first.
    .sort((a, b) => Number(isMethodOnlyObject(b)) - Number(isMethodOnlyObject(a)))

  // To the checker, `boolean` is `true | false`.
  let literals = nonNull.filter(isEnumValue)
  const hasBoolean = [true, false].every((wanted) => literals.some(({ value }) => value === wanted))
  if (hasBoolean) {
    members.push({ kind: 'boolean' })
    literals = literals.filter(({ value }) => typeof value !== 'boolean')
  }
  const flags = readFlags(reflector, literals)
  members.unshift(...flags.nodes)
  if (flags.others.length > 0) members.unshift(readLiterals(reflector, flags.others, written))

  const isNullable = nonNull.length < parts.length
  if (isNullable && members.some(({ kind }) => kind === 'unknown')) return { kind: 'unknown' }
  if (isNullable) members.push({ kind: 'null' })
  if (members.length === 0) return { kind: 'never' }
  return members.length === 1 ? members[0]! : { kind: 'union', members }
}

/** A literal that a JSON Schema `enum` can list, which a bigint is not. */
function isEnumValue(type: Type): type is LiteralType {
  return type.isLiteralType() && !type.isBigIntLiteralType()
}

function isMethodOnlyObject(node: TypeNode): boolean {
  return node.kind === 'object' && node.callable === true
}

/** One enum of these literals, in written order. The checker has an order of its own. */
function readLiterals(
  reflector: Reflector,
  literals: LiteralType[],
  written: WrittenType | undefined,
): TypeNode {
  const order = written ? writtenLiterals(reflector, written) : []
  // Of a literal that is written twice, the first counts.
  const positions = new Map(order.map((text, index) => [text, index] as const).reverse())
  const positionOf = ({ value }: LiteralType): number => positions.get(String(value)) ?? order.length
  // Members of two enums may have one value.
  const byValue = new Map(literals.map((literal) => [literal.value, literal]))
  const sorted = [...byValue.values()].sort((a, b) => positionOf(a) - positionOf(b))
  const node: TypeNode = {
    kind: 'enum',
    values: sorted.map(({ value }) => value as string | number | boolean),
  }
  const labels = readLabels(reflector, sorted, written)
  if (labels) node.labels = labels
  return node
}

/** How one member of a union was written: `Mail` for the `string` of `Mail | null`. Null does not count as a member. */
function writtenUnionMember(
  reflector: Reflector,
  union: WrittenType | undefined,
  member: Type,
  isOnlyMember: boolean,
): WrittenType | undefined {
  if (!union) return undefined
  const { node } = union
  const whole = writtenPart(union, node)
  if (!is.isUnionTypeNode(node)) return isOnlyMember ? whole : asIndirect(whole)

  // Given the whole union, `readReducedUnion` brings back the `'none'` of `Mail | 'none'`.
  const hasRules = hasWrittenRules(reflector, union)
  if (hasRules && hasAbsorbedLiterals(reflector, union, node, member)) return whole
  const exact = soleNodeOfType(reflector, node, member, isOnlyMember)
  if (exact) return writtenPart(union, exact)
  if (!hasRules) return undefined
  // `readReducedUnion` looks into the written members that are unions or type parameters themselves.
  return asIndirect(writtenPart(union, nodeOfAliasedUnion(reflector, node, member) ?? node))
}

/** The written member that is this type, if there is just one. */
function soleNodeOfType(
  reflector: Reflector,
  union: UnionTypeNode,
  type: Type,
  isOnlyMember: boolean,
): Node | undefined {
  const candidates = nonLiteralsOf(union)
  if (isOnlyMember && candidates.length === 1) return candidates[0]
  const byType = reflector.memo(soleNodeOfType, union, () => {
    reflector.typesAt(candidates)
    return groupBy(candidates, (candidate) => reflector.typeAt(candidate).id)
  })
  const matches = byType.get(type.id)
  return matches?.length === 1 ? matches[0] : undefined
}

const nonLiteralsOf = onceForEach((union: UnionTypeNode) => union.types.filter(isNonLiteral))

/** The written `Result<T>` of `Result<T> | null`, where `type` is a union that the alias `Result` has made. */
function nodeOfAliasedUnion(reflector: Reflector, union: UnionTypeNode, type: Type): Node | undefined {
  const alias = type.getAliasSymbol()
  if (!alias || !type.isUnionType()) return undefined
  return nonLiteralsOf(union).find((node) => reflector.typeAt(node).getAliasSymbol() === alias)
}
