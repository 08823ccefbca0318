import { SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Type } from 'typescript/sync'
import { readStatuses } from '../../checker/read-statuses.js'
import type { Reflector } from '../../checker/reflector.js'
import { hasModifier } from '../../checker/syntax.js'
import { unionMembers } from '../../checker/type-parts.js'
import { appClassOf, appDeclaration } from '../../names/app-code.js'
import { typeOfProperty } from '../../names/properties.js'
import type { KnownError } from '../possible-throw.js'
import { constructAppError } from './construct-error.js'
import { classesOfType, httpError, notSavedError, recordNotSaved } from './error-classes.js'
import { isInformative } from './error-details.js'
import { statusProperties, withStatuses } from './error-status.js'
import { nestStatus } from './nest-exceptions.js'

/** The errors that a value of this type may be, for when the code that makes the value cannot be found. */
export function errorsOfType(reflector: Reflector, type: Type): KnownError[] {
  return unionMembers(type).flatMap((member) =>
    reflector.memo(errorsOfType, member.id, () => errorsOfUnionMember(reflector, member)),
  )
}

function errorsOfUnionMember(reflector: Reflector, type: Type): KnownError[] {
  if (!type.isObjectType() && !type.isIntersectionType()) return []
  const classes = classesOfType(reflector, type)
  if (classes.includes(notSavedError)) return [{ ...recordNotSaved, classes }]

  // What the type states, as `HttpError<404, Shortage>` does, comes before what the class's code shows.
  const statuses = statedStatuses(reflector, type)
  const details = classes.includes(httpError) ? statedDetails(reflector, type) : undefined
  const declaration = appClassOf(type)
  const constructed: KnownError[] = declaration
    ? constructAppError(reflector, declaration, undefined)
    : [{ classes, status: nestStatus(classes) }]
  return constructed
    .map((error) => ({ classes, status: error.status, details: details ?? error.details }))
    .flatMap((error) => withStatuses(error, statuses))
}

function statedStatuses(reflector: Reflector, type: Type): number[] | undefined {
  for (const name of statusProperties) {
    const status = typeOfProperty(reflector, type, name)
    if (status) return readStatuses(status.getNonNullableType())
  }
  return undefined
}

function statedDetails(reflector: Reflector, type: Type): Type | undefined {
  if (redefinesDetails(type)) return undefined
  const declared = typeOfProperty(reflector, type, 'details')
  // This is tested first, since `unknown` without its null is `{}`, which would leave nothing of the details.
  if (!declared || !isInformative(declared)) return undefined
  const details = declared.getNonNullableType()
  return isInformative(details) ? details : undefined
}

/** A subclass's own field `details` is not what `HttpError` sends. `declare details: Shortage` only gives a type. */
function redefinesDetails(type: Type): boolean {
  const member = appDeclaration(type.getProperty('details')?.valueDeclaration)
  if (!member || is.isPropertySignatureDeclaration(member)) return false
  return !hasModifier(member, SyntaxKind.DeclareKeyword)
}
