import { stopsStartUp } from '../../diagnostics/warning-codes.js'
import type { Warning } from '../../diagnostics/warnings.js'
import type { FieldNode, TypeWarning, Withholding } from '../../manifest/type-node.js'
import type { Direction } from '../shape/shape.js'

/** Where a type is used, for start-up errors and warnings. */
export interface Place {
  /** Such as `controllers/user.ts:12`. */
  at: string
  /** Such as `CreateUserRequest.name`. */
  member: string
  /** The name of the type whose fields are being read. */
  type?: string
  /** The field whose type is being read. */
  field?: FieldNode
  /** It is inside a type whose node is `newlyRead`. */
  isNewlyRead?: boolean
  /** It is inside a response's type whose node is `broken`. */
  withholding?: Withholding
}

export const placeText = ({ at, member }: Place): string => `${at} ${member}`

/** The place of a field of the object at `objectPlace`: `User.name` in a named type, or else `User.address.city`. */
export function fieldPlace(field: FieldNode, objectPlace: Place): Place {
  const objectName = objectPlace.type ?? objectPlace.member
  return {
    at: field.at ?? objectPlace.at,
    member: `${objectName}.${field.name}`,
    field,
    isNewlyRead: objectPlace.isNewlyRead,
    withholding: objectPlace.withholding,
  }
}

/** Those of a type's warnings that concern this direction, each with the place where the type is used. */
export function warningsOf(typeWarnings: TypeWarning[] = [], direction: Direction, place: Place): Warning[] {
  const relevant = typeWarnings.filter(({ only = direction }) => only === direction)
  return relevant.map(({ code, at = place.at, member, place: ownPlace, only: _only, ...rest }) => ({
    ...rest,
    code: place.isNewlyRead && stopsStartUp(code, true) ? 'INEXACT_ENTITY' : code,
    place:
      ownPlace ??
      placeText({ at, member: member ? `${place.type ?? place.member}.${member}` : place.member }),
  }))
}
