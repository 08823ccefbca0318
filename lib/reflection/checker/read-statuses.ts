import type { Node } from 'typescript/ast'
import type { Type } from 'typescript/sync'
import type { Reflector } from './reflector.js'

/** The statuses of a literal type or a union of them. A plain `number` has none. */
export function readStatuses(type: Type): number[] | undefined {
  const parts = type.isUnionType() ? type.getTypes() : [type]
  return parts.every((part) => part.isNumberLiteralType()) ? parts.map(({ value }) => value) : undefined
}

export function statusesAt(reflector: Reflector, node: Node | undefined): number[] | undefined {
  return node && readStatuses(reflector.checker.getTypeAtLocation(node))
}
