import * as is from 'typescript/ast/is'
import { ObjectFlags, type Type, TypeFlags } from 'typescript/sync'
import type { TypeNode } from '../../manifest/type-node.js'
import type { Reflector } from '../checker/reflector.js'
import { followAliases, type FollowedType, writtenPart } from './written-type.js'

/**
 * The types without members that are no empty objects: an intersection that nothing can be, and the `{}` that the
 * checker makes of `unknown` once null is ruled out.
 */
export function readEmpty(
  reflector: Reflector,
  type: Type,
  writtenType: FollowedType | undefined,
): TypeNode | undefined {
  if (type.isIntersectionType()) {
    const isImpossible = type.getProperties().length === 0 && type.getReducedType().flags & TypeFlags.Never
    return isImpossible ? { kind: 'never' } : undefined
  }
  if (!type.isObjectType() || !(type.objectFlags & (ObjectFlags.Anonymous | ObjectFlags.Mapped)))
    return undefined
  if (type.getProperties().length > 0) return undefined
  const [mapped] = type.isMappedType() ? type.getAliasTypeArguments() : []
  const mapsUnknown = mapped && mapped.flags & TypeFlags.Unknown && type.getIndexInfos().length === 0
  if (mapsUnknown || (writtenType && wasUnknown(reflector, writtenType)))
    return { kind: 'unknown', notNull: true }
  if (type.isMappedType() || type.getSymbol()?.declarations.length) return undefined
  if (type.getIndexInfos().length > 0 || type.getCallSignatures().length > 0) return undefined
  const isWritten = writtenType && is.isTypeLiteralNode(writtenType.node)
  if (!isWritten)
    return type.objectFlags & ObjectFlags.ObjectLiteral ? undefined : { kind: 'unknown', notNull: true }
  const problem =
    'any value fits {}, but it is read as an object without fields, so whatever it holds is dropped.'
  const fix =
    'Write `unknown` for any JSON, `object` for any object, or `Record<string, never>` for an empty one.'
  return {
    kind: 'object',
    fields: [],
    doubts: [{ code: 'EMPTY_TYPE', at: reflector.at(writtenType.node), problem, fix }],
  }
}

function wasUnknown(reflector: Reflector, writtenType: FollowedType): boolean {
  if (is.isUnionTypeNode(writtenType.node))
    return writtenType.node.types.some((each) =>
      wasUnknown(reflector, followAliases(reflector, writtenPart(writtenType, each))),
    )
  const [written] = reflector.typesAt([writtenType.node])
  return Boolean(written!.flags & (TypeFlags.Unknown | TypeFlags.Any)) && !written!.isErrorType()
}
