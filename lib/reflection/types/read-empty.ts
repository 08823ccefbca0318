import * as is from 'typescript/ast/is'
import { ObjectFlags, type Type, TypeFlags } from 'typescript/sync'
import type { TypeNode, TypeWarning } from '../../manifest/type-node.js'
import type { Reflector } from '../checker/reflector.js'
import { followAliases, type FollowedType, writtenPart } from './written-type.js'

/**
 * The types that have no members, and yet are not empty objects. `{ kind: 'a' } & { kind: 'b' }` is `never`, and
 * `NonNullable<unknown>` is any value but null, which the checker calls `{}`.
 */
export function readEmpty(
  reflector: Reflector,
  type: Type,
  written: FollowedType | undefined,
): TypeNode | undefined {
  if (type.isIntersectionType()) return isImpossible(type) ? { kind: 'never' } : undefined
  if (!type.isObjectType()) return undefined
  const isUnnamed = type.objectFlags & (ObjectFlags.Anonymous | ObjectFlags.Mapped)
  if (!isUnnamed || type.getProperties().length > 0) return undefined

  if (mapsUnknown(type)) return anyButNull()
  if (written && isWrittenAsUnknown(reflector, written)) return anyButNull()
  if (!isIntrinsicEmptyType(type)) return undefined
  if (written && is.isTypeLiteralNode(written.node))
    return { kind: 'object', fields: [], doubts: [emptyLiteralWarning(reflector.at(written.node))] }
  // The type of the value `{}` is an empty object indeed.
  if (type.objectFlags & ObjectFlags.ObjectLiteral) return undefined
  return anyButNull()
}

function anyButNull(): TypeNode {
  return { kind: 'unknown', notNull: true }
}

function isImpossible(intersection: Type): boolean {
  if (intersection.getProperties().length > 0) return false
  return Boolean(intersection.getReducedType().flags & TypeFlags.Never)
}

/** True for `Partial<unknown>` and the like. */
function mapsUnknown(type: Type): boolean {
  if (!type.isMappedType()) return false
  const [argument] = type.getAliasTypeArguments()
  const isUnknown = argument && argument.flags & TypeFlags.Unknown
  return Boolean(isUnknown) && type.getIndexInfos().length === 0
}

function isWrittenAsUnknown(reflector: Reflector, written: FollowedType): boolean {
  if (is.isUnionTypeNode(written.node)) {
    return written.node.types.some((member) =>
      isWrittenAsUnknown(reflector, followAliases(reflector, writtenPart(written, member))),
    )
  }
  const type = reflector.typeAt(written.node)
  return Boolean(type.flags & (TypeFlags.Unknown | TypeFlags.Any)) && !type.isErrorType()
}

/** The checker's own `{}`, which no declaration stands behind, and which is neither a record nor a function. */
function isIntrinsicEmptyType(type: Type): boolean {
  if (type.isMappedType() || type.getSymbol()?.declarations.length) return false
  return type.getIndexInfos().length === 0 && type.getCallSignatures().length === 0
}

export function emptyLiteralWarning(at: string, name = '{}'): TypeWarning {
  return {
    code: 'EMPTY_TYPE',
    at,
    problem: `any value fits ${name}, but it is read as an object without fields, so whatever it holds is dropped.`,
    fix: 'Write `unknown` for any JSON, `object` for any object, or `Record<string, never>` for an empty one.',
  }
}
