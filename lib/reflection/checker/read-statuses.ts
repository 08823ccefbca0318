import type { Node } from 'typescript/ast'
import type { Type } from 'typescript/sync'
import type { Reflector } from './reflector.js'
import { unionMembers } from './type-parts.js'

/** The HTTP statuses that a type allows: `[200, 201]` for `200 | 201`, and nothing for a plain `number`. */
export function readStatuses(type: Type): number[] | undefined {
  const members = unionMembers(type)
  if (!members.every((member) => member.isNumberLiteralType())) return undefined
  return members.map(({ value }) => value)
}

/** The HTTP statuses that an expression may be, such as the argument of `reply.code(…)`. */
export function statusesAt(reflector: Reflector, node: Node | undefined): number[] | undefined {
  return node && readStatuses(reflector.checker.getTypeAtLocation(node))
}
