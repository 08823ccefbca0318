import * as is from 'typescript/ast/is'
import { type LiteralType, type Type, TypeFlags, type UnionType } from 'typescript/sync'
import type { TypeNode } from '../../manifest/type-node.js'
import type { Reflector } from '../checker/reflector.js'
import { hasAbsorbedLiterals } from './read-reduced-union.js'
import { readLabels } from './read-labels.js'
import { readType } from './read-type.js'
import { type WrittenType, asIndirect, writtenPart, writtenLiterals } from './written-type.js'
import { rulesFingerprint } from './written/rules-fingerprint.js'
import { isNonLiteral } from './written/underlying-types.js'

const missing = TypeFlags.Undefined | TypeFlags.Void

export function admitsUndefined(type: Type): boolean {
  return (type.isUnionType() ? type.getTypes() : [type]).some(({ flags }) => flags & missing)
}

/** The members as they were combined, so that `Status | null` still shows `Status`. */
export function unionParts(type: Type): readonly Type[] {
  if (!type.isUnionType()) return [type]
  const origin = type.getOrigin()
  return (origin?.isUnionType() ? origin : type).getTypes()
}

/** `undefined` is left out: it makes a field optional, and is no JSON value. */
export function readUnion(
  reflector: Reflector,
  type: UnionType,
  writtenType: WrittenType | undefined,
): TypeNode {
  const parts = unionParts(type).filter(({ flags }) => !(flags & missing))
  return readMembers(reflector, parts, writtenType)
}

export function readMembers(
  reflector: Reflector,
  parts: readonly Type[],
  writtenType: WrittenType | undefined,
): TypeNode {
  const present = parts.filter(({ flags }) => !(flags & TypeFlags.Null))
  const literals = present.filter(
    (part): part is LiteralType => part.isLiteralType() && !part.isBigIntLiteralType(),
  )
  const members = present
    .filter((part) => !literals.includes(part as LiteralType))
    .map((part) =>
      readType(reflector, part, writtenUnionMember(reflector, writtenType, part, present.length)),
    )
    .filter(({ kind }) => kind !== 'never')
    // An object that has `toJSON` is sent as that, even where a record would hold it too.
    .sort((a, b) => Number(isCallable(b)) - Number(isCallable(a)))

  const isBoolean = [true, false].every((wanted) => literals.some(({ value }) => value === wanted))
  if (isBoolean) members.push({ kind: 'boolean' })
  const listed = literals.filter(({ value }) => !isBoolean || typeof value !== 'boolean')
  if (listed.length > 0) members.unshift(readLiterals(reflector, listed, writtenType))
  const isNullable = present.length < parts.length
  if (isNullable && members.some(({ kind }) => kind === 'unknown')) return { kind: 'unknown' }
  if (isNullable) members.push({ kind: 'null' })
  if (members.length === 0) return { kind: 'never' }
  return members.length === 1 ? members[0]! : { kind: 'union', members }
}

const isCallable = (node: TypeNode): boolean => node.kind === 'object' && node.callable === true

function readLiterals(
  reflector: Reflector,
  literals: LiteralType[],
  writtenType: WrittenType | undefined,
): TypeNode {
  const order = writtenType ? writtenLiterals(reflector, writtenType) : []
  const rank = ({ value }: LiteralType): number => order.indexOf(String(value)) >>> 0
  const sorted = [...new Map(literals.map((each) => [each.value, each])).values()].sort(
    (a, b) => rank(a) - rank(b),
  )
  const labels = readLabels(reflector, sorted, writtenType)
  return {
    kind: 'enum',
    values: sorted.map(({ value }) => value as string | number | boolean),
    ...(labels && { labels }),
  }
}

function writtenUnionMember(
  reflector: Reflector,
  writtenType: WrittenType | undefined,
  part: Type,
  count: number,
): WrittenType | undefined {
  if (!writtenType) return undefined
  if (!is.isUnionTypeNode(writtenType.node))
    return count === 1
      ? writtenPart(writtenType, writtenType.node)
      : asIndirect(writtenPart(writtenType, writtenType.node))
  const written = writtenType.node.types.filter(isNonLiteral)
  if (
    rulesFingerprint(reflector, writtenType) &&
    hasAbsorbedLiterals(reflector, writtenType, writtenType.node, part)
  )
    return writtenPart(writtenType, writtenType.node)
  if (count === 1 && written.length === 1) return writtenPart(writtenType, written[0]!)
  const types = reflector.typesAt(written)
  const matching = written.filter((_, index) => types[index]!.id === part.id)
  if (matching.length === 1) return writtenPart(writtenType, matching[0]!)
  if (!rulesFingerprint(reflector, writtenType)) return undefined
  // `readChoice` looks into the members that are unions or type parameters themselves.
  const alias = part.getAliasSymbol()
  const named =
    part.isUnionType() && written.find((_, index) => alias && types[index]!.getAliasSymbol() === alias)
  return asIndirect(writtenPart(writtenType, named || writtenType.node))
}
