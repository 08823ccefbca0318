import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type Type, TypeFlags } from 'typescript/sync'
import type { Reflector } from '../../checker/reflector.js'
import { literalMembers } from '../../names/expression-syntax.js'
import { typeOfProperty } from '../../names/properties.js'
import { type ParameterUse, sourcesOf } from '../../names/value-sources.js'
import type { ErrorDetails } from '../possible-throw.js'

const saysNothing = TypeFlags.Any | TypeFlags.Unknown | TypeFlags.TypeParameter

/** Whether a type says what details hold, which `any`, `unknown` and a type parameter do not. */
export function isInformative(type: Type | undefined): boolean {
  return type !== undefined && !(type.flags & saysNothing)
}

/**
 * The details that an expression gives. They are filtered by the type that they have there, unless that says
 * nothing: in `function refuse(details: unknown)`, each caller's argument decides.
 */
export function detailsAt(reflector: Reflector, value: Node): ErrorDetails {
  const type = reflector.typeAt(value)
  const isVague = type.flags & (saysNothing | TypeFlags.NonPrimitive)
  if (!isVague) return type
  return parameterBehind(reflector, value) ?? type
}

/** The details in one member of an object, such as the options in `new HttpError(409, 'Taken', { details })`. */
export function detailsInMember(
  reflector: Reflector,
  object: Node | undefined,
  member: string,
): ErrorDetails {
  if (!object) return undefined
  const written = literalMembers(object, member).at(-1)
  if (written) return detailsAt(reflector, valueOfMember(written))

  const objectType = reflector.typeAt(object).getNonNullableType()
  const declared = typeOfProperty(reflector, objectType, member)
  if (isInformative(declared)) return declared
  const use = parameterBehind(reflector, object)
  if (!use || use.member) return declared
  return { ...use, member }
}

/** `shortage` for `details: shortage`, and `details` for the shorthand. */
function valueOfMember(member: Node): Node {
  if (is.isPropertyAssignment(member)) return member.initializer
  return (member as Node & { name: Node }).name
}

function parameterBehind(reflector: Reflector, value: Node): ParameterUse | undefined {
  return sourcesOf(reflector, value).find((source) => source.kind === 'parameter')?.use
}
