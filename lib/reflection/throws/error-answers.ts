import type { ErrorAnswer, ThrownNode } from '../../manifest/error-answer.js'
import type { Reflector } from '../checker/reflector.js'
import { registerValue } from '../checker/register-value.js'
import { anyError, httpError } from './errors/error-classes.js'
import {
  type ErrorClass,
  type ErrorStatus,
  isParameterUse,
  type KnownError,
  type ThrowCause,
} from './possible-throw.js'
import { readDetails } from './read-details.js'

/** The manifest's form of what is thrown. It is sorted, so that it does not depend on what was read before. */
export function errorAnswers(reflector: Reflector, causes: ThrowCause[]): ErrorAnswer[] {
  const answers = causes.flatMap((cause) => answersOfCause(reflector, cause))
  const distinct = new Map(answers.map((answer) => [JSON.stringify(answer), answer]))
  return [...distinct.keys()].sort().map((key) => distinct.get(key)!)
}

function answersOfCause(reflector: Reflector, cause: ThrowCause): ErrorAnswer[] {
  if (cause.kind === 'warning') return [{ kind: 'error', warning: cause.warning }]
  if (cause.kind === 'error') return answersOfError(reflector, cause.error)
  return []
}

function answersOfError(reflector: Reflector, { classes, status, details }: KnownError): ErrorAnswer[] {
  const thrown: ThrownNode = { classes: mappableClasses(reflector, classes) }
  if (isErrorStatus(status)) thrown.status = status
  // A plain `new Error()` has no status and no class of its own, so it falls under `default`.
  else if (thrown.classes.length === 0) return []

  const detailsType = isParameterUse(details) ? undefined : details
  return readDetails(reflector, detailsType).map((variant) => ({ kind: 'error', thrown, ...variant }))
}

/** The classes below `HttpError` or `Error`, to which the `errors` option may give a status. */
function mappableClasses(reflector: Reflector, classes: ErrorClass[]): string[] {
  const ids: string[] = []
  for (const each of classes) {
    if (each === httpError || each === anyError) break
    ids.push(each.declaration ? registerValue(reflector, each.declaration) : each.name)
  }
  return ids
}

function isErrorStatus(status: ErrorStatus): status is number | 'validation' {
  if (typeof status !== 'number') return status === 'validation'
  return status >= 400 && status <= 599
}
