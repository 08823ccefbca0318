import { STATUS_CODES } from 'node:http'
import type { IssuePath } from '../../codec/input/issues.js'
import type { Settings } from '../../options/settings.js'
import type { Disclosed } from './disclose.js'

export type ErrorFormat = Settings['errorFormat']

export const errorMediaTypes = { phalcon: 'application/json', problem: 'application/problem+json' }

/** The document promises `errors` with every answer of these statuses. */
export function listsIssues(status: number | 'default', { validationStatus }: Settings): boolean {
  return status === 422 || status === validationStatus
}

/** A client's key may be a megabyte long, and would be repeated in every pointer below it. */
function pointer(path: IssuePath): string {
  const long = path.findIndex((step) => String(step).length > 1000)
  const steps = path
    .slice(0, long === -1 ? undefined : long)
    .map((step) => String(step).replaceAll('~', '~0').replaceAll('/', '~1'))
  return ['#', ...steps.map((step) => encodeURIComponent(step.toWellFormed()))].join('/')
}

/** An error in one of the two built-in forms. */
export function errorBody(format: ErrorFormat, { status, message, issues, details }: Disclosed): object {
  if (format === 'phalcon') return { code: status, message, errors: issues?.map(({ text }) => text), details }
  const errors = issues?.map(({ path, text }) => ({ pointer: pointer(path), detail: text }))
  const title = STATUS_CODES[status] ?? 'Error'
  return { type: 'about:blank', title, status, detail: message, errors, details }
}
