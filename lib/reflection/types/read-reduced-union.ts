import type { UnionTypeNode } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type Type, TypeFlags, type UnionType } from 'typescript/sync'
import type { TypeNode } from '../../manifest/type-node.js'
import type { Reflector } from '../checker/reflector.js'
import { readBranded } from './read-scalar.js'
import { readType } from './read-type.js'
import { followAliases, type WrittenType, asIndirect, writtenPart } from './written-type.js'
import { rulesFingerprint } from './written/rules-fingerprint.js'
import { unreadRuleWarning, withWarnings } from './written/with-written-rules.js'

/**
 * One type that was written as a union with rules. To the checker `Mail | Url` and `Mail | ''` are just `string`,
 * so each written member is read by itself.
 */
export function readReducedUnion(
  reflector: Reflector,
  type: Type,
  writtenType: WrittenType | undefined,
): TypeNode | undefined {
  if (!writtenType || !is.isUnionTypeNode(writtenType.node) || !rulesFingerprint(reflector, writtenType))
    return undefined
  const written = writtenType.node.types.map((each) => asIndirect(writtenPart(writtenType, each)))
  if (type.isUnionType()) return readSwallowingUnion(reflector, type, written)
  const having = (test: (member: Type) => boolean): WrittenType[] =>
    written.filter((each) => membersOf(reflector, each).some(test))
  const same = having(({ id }) => id === type.id)
  const alike = same.length > 0 ? same : having((member) => resembles(member, type))
  // A member without type parameters is what it says, and so is not this type.
  const open = alike.filter((each) => followAliases(reflector, each).bindings?.size)
  const choices = same.length === 0 && open.length > 0 ? open : alike
  const ruled = choices.filter((each) => rulesFingerprint(reflector, each))
  // In `Mail | string`, any string will do.
  if (ruled.length === 0 || (same.length > 0 && ruled.length < choices.length))
    return readType(reflector, type)
  if (same.length === 0 && choices.length > 1)
    return withWarnings(readType(reflector, type), unreadRuleWarning(writtenType.node))

  const members = [
    ...absorbedBy(
      reflector,
      type,
      written.filter((each) => !choices.includes(each)),
    ).map((member) => readType(reflector, member)),
    ...choices.map((each) => readType(reflector, type, each)),
  ]
  return members.length === 1 ? members[0]! : { kind: 'union', members }
}

/** Whether a member of a union has swallowed literals that were written beside it. */
export function hasAbsorbedLiterals(
  reflector: Reflector,
  writtenType: WrittenType,
  node: UnionTypeNode,
  member: Type,
): boolean {
  const written = node.types.map((each) => writtenPart(writtenType, each))
  const absorbed = member.isUnionType()
    ? swallowedBy(reflector, member, written).absorbed
    : absorbedBy(reflector, member, written)
  return absorbed.length > 0
}

function readSwallowingUnion(
  reflector: Reflector,
  type: UnionType,
  written: WrittenType[],
): TypeNode | undefined {
  const { whole, absorbed } = swallowedBy(reflector, type, written)
  if (absorbed.length === 0) return undefined
  return {
    kind: 'union',
    members: [...absorbed.map((member) => readType(reflector, member)), readType(reflector, type, whole)],
  }
}

/** `'none' | Contact` is just `Contact` to the checker, if a member of that union is `string`. */
function swallowedBy(
  reflector: Reflector,
  type: UnionType,
  written: WrittenType[],
): { whole?: WrittenType; absorbed: Type[] } {
  const alias = type.getAliasSymbol()
  const types = alias ? reflector.typesAt(written.map(({ node }) => node)) : []
  const whole = written.find((_, index) => alias && types[index]!.getAliasSymbol() === alias)
  const others = whole ? written.filter((each) => each !== whole) : []
  return { whole, absorbed: type.getTypes().flatMap((member) => absorbedBy(reflector, member, others)) }
}

/** The literals and templates among written types that `string` or `number` has swallowed. */
function absorbedBy(reflector: Reflector, type: Type, written: WrittenType[]): Type[] {
  if (!(type.flags & (TypeFlags.String | TypeFlags.Number))) return []
  const isNarrower = ({ flags }: Type): boolean =>
    Boolean(flags & (TypeFlags.Literal | TypeFlags.TemplateLiteral | TypeFlags.StringMapping))
  return written
    .flatMap((each) => membersOf(reflector, each))
    .filter((member) => isNarrower(member) && reflector.checker.isTypeAssignableTo(member, type))
}

function membersOf(reflector: Reflector, written: WrittenType): Type[] {
  const writtenType = followAliases(reflector, written)
  if (is.isUnionTypeNode(writtenType.node))
    return writtenType.node.types.flatMap((each) => membersOf(reflector, writtenPart(writtenType, each)))
  // An alias's own text has open type parameters, which its use may have filled in.
  const [type] = reflector.typesAt([written.bindings?.size ? writtenType.node : written.node])
  return [...(type!.isUnionType() ? type!.getTypes() : [type!])]
}

/** `T[]` is not the type of any array, since its `T` is open. */
function resembles(written: Type, type: Type): boolean {
  if (written.flags & TypeFlags.InstantiableNonPrimitive) return true
  if (written.isTupleType() || type.isTupleType()) return written.isTupleType() && type.isTupleType()
  if (written.isIntersectionType())
    return (
      type.isIntersectionType() &&
      (readBranded(written) ?? readBranded(type))?.kind === readBranded(type)?.kind
    )
  return written.isObjectType() && type.isObjectType() && written.getSymbol() === type.getSymbol()
}
