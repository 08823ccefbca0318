import type { Warning } from '../../diagnostics/warnings.js'
import type { TypeWarning, FieldNode } from '../../manifest/type-node.js'
import type { Direction } from '../shape/shape.js'

/** Where a type is used, for start-up errors: `controllers/user.ts:12` and `CreateUserRequest.name`. */
export interface Place {
  at: string
  member: string
  /** The name of the type whose fields are being read. */
  type?: string
  /** The field whose type is being read. */
  field?: FieldNode
}

export const placeText = ({ at, member }: Place): string => `${at} ${member}`

export function warningsOf(doubts: TypeWarning[] = [], direction: Direction, place: Place): Warning[] {
  return doubts
    .filter(({ only = direction }) => only === direction)
    .map(({ code, problem, fix, at = place.at }) => ({
      code,
      place: placeText({ ...place, at }),
      problem,
      fix,
    }))
}
