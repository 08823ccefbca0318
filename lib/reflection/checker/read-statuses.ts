import type { Type } from 'typescript/sync'
import { unionMembers } from './type-parts.js'

/** The HTTP statuses that a type allows: `[200, 201]` for `200 | 201`, and nothing for a plain `number`. */
export function readStatuses(type: Type): number[] | undefined {
  const members = unionMembers(type)
  if (!members.every((member) => member.isNumberLiteralType())) return undefined
  return members.map(({ value }) => value)
}
