import { SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type Type, TypeFlags, type UnionType } from 'typescript/sync'
import type { TypeNode } from '../../manifest/type-node.js'
import type { Reflector } from '../checker/reflector.js'
import { readType } from './read-type.js'
import { type Hint, writtenLiterals } from './type-hint.js'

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
export function readUnion(reflector: Reflector, type: UnionType, hint: Hint | undefined): TypeNode {
  const parts = unionParts(type).filter(({ flags }) => !(flags & missing))
  return readMembers(reflector, parts, hint)
}

export function readMembers(reflector: Reflector, parts: readonly Type[], hint: Hint | undefined): TypeNode {
  const present = parts.filter(({ flags }) => !(flags & TypeFlags.Null))
  const literals = present.filter((part) => part.isLiteralType() && !part.isBigIntLiteralType())
  const others = present.filter((part) => !literals.includes(part))
  const members = others.map((part) =>
    readType(reflector, part, memberHint(reflector, hint, part, present.length)),
  )

  let values = literals.map((part) => (part as Type & { value: string | number | boolean }).value)
  if (values.includes(true) && values.includes(false)) {
    values = values.filter((value) => typeof value !== 'boolean')
    members.push({ kind: 'boolean' })
  }
  if (values.length > 0) {
    const order = hint ? writtenLiterals(reflector, hint) : []
    const rank = (value: unknown): number => order.indexOf(String(value)) >>> 0
    members.unshift({ kind: 'enum', values: [...new Set(values)].sort((a, b) => rank(a) - rank(b)) })
  }
  if (present.length < parts.length) members.push({ kind: 'null' })
  if (members.length === 0) return { kind: 'never' }
  return members.length === 1 ? members[0]! : { kind: 'union', members }
}

function memberHint(
  reflector: Reflector,
  hint: Hint | undefined,
  part: Type,
  count: number,
): Hint | undefined {
  if (!hint) return undefined
  if (!is.isUnionTypeNode(hint.node)) return count === 1 ? hint : undefined
  const written = hint.node.types.filter(
    (node) => node.kind !== SyntaxKind.UndefinedKeyword && !is.isLiteralTypeNode(node),
  )
  if (count === 1 && written.length === 1) return { node: written[0]!, bindings: hint.bindings }
  const types = reflector.memo(memberHint, hint.node, () => reflector.checker.getTypeAtLocation(written))
  const matching = written.filter((_, index) => types[index]!.id === part.id)
  // In `Email | string`, any string will do.
  return matching.length === 1 ? { node: matching[0]!, bindings: hint.bindings } : undefined
}
