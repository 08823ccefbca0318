import { type Type, TypeFlags } from 'typescript/sync'
import type { ErrorAnswer } from '../../manifest/error-answer.js'
import type { Reflector } from '../checker/reflector.js'
import { withCompileErrors } from '../types/broken/with-compile-errors.js'
import { readType } from '../types/read-type.js'
import { admitsUndefined } from '../types/read-union.js'

type DetailsVariant = Pick<ErrorAnswer, 'details'>

const noValue = TypeFlags.Undefined | TypeFlags.Void | TypeFlags.Never
const anyValue = TypeFlags.Any | TypeFlags.Unknown

/** The forms of an error whose details have this type. `Shortage | undefined` gives two: with them, and without. */
export function readDetails(reflector: Reflector, type: Type | undefined): DetailsVariant[] {
  if (!type || type.flags & noValue) return [{}]
  const mayBeAbsent = admitsUndefined(type) || type.flags & anyValue
  const withDetails = { details: withCompileErrors(reflector, readType(reflector, type), type) }
  return mayBeAbsent ? [withDetails, {}] : [withDetails]
}

/** What `this.error(…)` answers, given the type of its body. Without statuses, it falls under `default`. */
export function readErrorBody(
  reflector: Reflector,
  body: Type,
  statuses: (number | undefined)[] = [undefined],
): ErrorAnswer[] {
  const variants = reflector.memo(readErrorBody, body.id, () => {
    // The type is `DetailedErrorBody<Details>`, or a plain `ErrorBody`.
    const [details] = body.isTypeReference() ? reflector.checker.getTypeArguments(body) : []
    return readDetails(reflector, details)
  })
  return statuses.flatMap((status) => {
    const answer: ErrorAnswer = status ? { kind: 'error', status } : { kind: 'error' }
    return variants.map((variant) => ({ ...answer, ...variant }))
  })
}
