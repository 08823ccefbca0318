import type { UnionTypeNode } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type Type, TypeFlags, type UnionType } from 'typescript/sync'
import type { TypeNode } from '../../manifest/type-node.js'
import type { Reflector } from '../checker/reflector.js'
import { unionMembers } from '../checker/type-parts.js'
import { readBranded } from './read-scalar.js'
import { readType } from './read-type.js'
import { asIndirect, followAliases, writtenPart, type WrittenType } from './written-type.js'
import { hasWrittenRules } from './written/rules-fingerprint.js'
import { unreadRuleWarning, withWarnings } from './written/with-written-rules.js'

/**
 * A type that was written as a union with rules, and that the checker has reduced. To it, `Mail | Url` and `Mail | ''`
 * are just `string`, so each written member is read by itself.
 */
export function readReducedUnion(
  reflector: Reflector,
  type: Type,
  written: WrittenType | undefined,
): TypeNode | undefined {
  if (!written || !is.isUnionTypeNode(written.node)) return undefined
  if (!hasWrittenRules(reflector, written)) return undefined
  const members = written.node.types.map((member) => asIndirect(writtenPart(written, member)))
  if (type.isUnionType()) return readAbsorbingUnion(reflector, type, members)

  const { matches, isExact } = membersOfType(reflector, type, members)
  const withRules = matches.filter((match) => hasWrittenRules(reflector, match))
  if (withRules.length === 0) return readType(reflector, type)
  // In `Mail | string`, any string will do.
  if (isExact && withRules.length < matches.length) return readType(reflector, type)
  const isAmbiguous = !isExact && matches.length > 1
  if (isAmbiguous) return withWarnings(readType(reflector, type), unreadRuleWarning(written.node))

  const others = members.filter((member) => !matches.includes(member))
  const nodes = [
    ...absorbedLiterals(reflector, type, others).map((literal) => readType(reflector, literal)),
    ...matches.map((match) => readType(reflector, type, match)),
  ]
  return nodes.length === 1 ? nodes[0]! : { kind: 'union', members: nodes }
}

/** True for the `string` that the checker makes of `Mail | 'none'`: it has absorbed a literal written beside it. */
export function hasAbsorbedLiterals(
  reflector: Reflector,
  written: WrittenType,
  union: UnionTypeNode,
  type: Type,
): boolean {
  if (!type.isUnionType() && !mayAbsorbLiterals(type)) return false
  const members = union.types.map((member) => writtenPart(written, member))
  if (!type.isUnionType()) return absorbedLiterals(reflector, type, members).length > 0
  return splitAtAlias(reflector, type, members).absorbed.length > 0
}

/** The written members that are this type or, failing that, those that may be it once their type parameters are filled in. */
function membersOfType(
  reflector: Reflector,
  type: Type,
  members: WrittenType[],
): { matches: WrittenType[]; isExact: boolean } {
  const same = members.filter((member) => typesIn(reflector, member).some(({ id }) => id === type.id))
  const isExact = same.length > 0
  if (isExact) return { matches: same, isExact }
  const similar = members.filter((member) => typesIn(reflector, member).some((each) => resembles(each, type)))
  // A member without type parameters is exactly what it says, which is not this type.
  const generic = similar.filter((member) => followAliases(reflector, member).bindings?.size)
  return { matches: generic.length > 0 ? generic : similar, isExact }
}

/** `'none' | Contact` is just `Contact` to the checker, if that is a union such as `Mail | Address`. */
function readAbsorbingUnion(
  reflector: Reflector,
  type: UnionType,
  members: WrittenType[],
): TypeNode | undefined {
  const { alias, absorbed } = splitAtAlias(reflector, type, members)
  if (absorbed.length === 0) return undefined
  const literals = absorbed.map((literal) => readType(reflector, literal))
  return { kind: 'union', members: [...literals, readType(reflector, type, alias)] }
}

/** For `'none' | Contact`: the written `Contact` that names the whole `type`, and the `'none'` that it has absorbed. */
function splitAtAlias(
  reflector: Reflector,
  type: UnionType,
  members: WrittenType[],
): { alias?: WrittenType; absorbed: Type[] } {
  const parts = type.getTypes()
  const aliasSymbol = type.getAliasSymbol()
  if (!aliasSymbol) return { absorbed: [] }
  const types = reflector.typesAt(members.map(({ node }) => node))
  const alias = members.find((_, index) => types[index]!.getAliasSymbol() === aliasSymbol)
  if (!alias) return { absorbed: [] }
  const others = members.filter((member) => member !== alias)
  return { alias, absorbed: parts.flatMap((part) => absorbedLiterals(reflector, part, others)) }
}

/** The literals and template literals among written members that `type` has absorbed, if it is `string` or `number`. */
function absorbedLiterals(reflector: Reflector, type: Type, members: WrittenType[]): Type[] {
  if (!mayAbsorbLiterals(type)) return []
  return members
    .flatMap((member) => typesIn(reflector, member))
    .filter(({ flags }) => flags & (TypeFlags.Literal | TypeFlags.TemplateLiteral | TypeFlags.StringMapping))
    .filter((literal) => reflector.checker.isTypeAssignableTo(literal, type))
}

function mayAbsorbLiterals({ flags }: Type): boolean {
  return Boolean(flags & (TypeFlags.String | TypeFlags.Number))
}

/** The checker's types for one written member, which may itself be a union or an alias of one. */
function typesIn(reflector: Reflector, written: WrittenType): readonly Type[] {
  const followed = followAliases(reflector, written)
  if (is.isUnionTypeNode(followed.node))
    return followed.node.types.flatMap((member) => typesIn(reflector, writtenPart(followed, member)))
  // Inside a generic alias, `T` is only a type parameter to the checker, so it is asked about what `T` led to.
  const isInsideGeneric = written.bindings?.size
  return unionMembers(reflector.typeAt(isInsideGeneric ? followed.node : written.node))
}

/** Whether `type` may be `generic` with its type parameters filled in, as `string[]` may be `T[]`. */
function resembles(generic: Type, type: Type): boolean {
  if (generic.flags & TypeFlags.InstantiableNonPrimitive) return true
  if (generic.isTupleType()) return type.isTupleType()
  if (type.isTupleType()) return false
  if (generic.isIntersectionType()) {
    if (!type.isIntersectionType()) return false
    const branded = readBranded(generic)
    return !branded || branded.kind === readBranded(type)?.kind
  }
  if (!generic.isObjectType() || !type.isObjectType()) return false
  return generic.getSymbol() === type.getSymbol()
}
