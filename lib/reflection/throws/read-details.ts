import { type Type, TypeFlags } from 'typescript/sync'
import type { ErrorAnswer } from '../../manifest/error-answer.js'
import type { Reflector } from '../checker/reflector.js'
import { readType } from '../types/read-type.js'
import { admitsUndefined } from '../types/read-union.js'

/** The ways in which an error can carry details of this type: with them, without, or both. */
export function readDetails(reflector: Reflector, type: Type | undefined): Pick<ErrorAnswer, 'details'>[] {
  if (!type || type.flags & (TypeFlags.Undefined | TypeFlags.Void | TypeFlags.Never)) return [{}]
  const mayBeAbsent = admitsUndefined(type) || type.flags & (TypeFlags.Any | TypeFlags.Unknown)
  return [{ details: readType(reflector, type) }, ...(mayBeAbsent ? [{}] : [])]
}

/** What `this.error` answers, given the type of its body. Without statuses, it falls under `default`. */
export function readErrorBody(
  reflector: Reflector,
  body: Type,
  statuses: (number | undefined)[] | undefined,
): ErrorAnswer[] {
  const ways = reflector.memo(readErrorBody, body.id, () =>
    readDetails(reflector, body.isTypeReference() ? reflector.checker.getTypeArguments(body)[0] : undefined),
  )
  return (statuses ?? [undefined]).flatMap((status) =>
    ways.map((way): ErrorAnswer => ({ kind: 'error', ...(status && { status }), ...way })),
  )
}
