import { STATUS_CODES } from 'node:http'
import type { FastifyReply } from 'fastify'
import type { Path } from '../../codec/input/explain.js'
import { capped, type Issue } from '../../codec/input/issues.js'

export type ErrorFormat = 'phalcon' | 'problem'

export const errorMediaTypes = { phalcon: 'application/json', problem: 'application/problem+json' }

/** A client's key may be a megabyte long, and would be repeated in every pointer below it. */
function pointer(path: Path): string {
  const long = path.findIndex((step) => String(step).length > 1000)
  const steps = path
    .slice(0, long === -1 ? undefined : long)
    .map((step) => String(step).replaceAll('~', '~0').replaceAll('/', '~1'))
  return ['#', ...steps.map((step) => encodeURIComponent(step.toWellFormed()))].join('/')
}

export function errorBody(
  format: ErrorFormat,
  status: number,
  message: string,
  issues: Issue[] | undefined,
): object {
  if (format === 'phalcon') return { code: status, message, errors: issues?.map(({ text }) => text) }
  const errors = issues?.map(({ path, text }) => ({ pointer: pointer(path), detail: text }))
  return { type: 'about:blank', title: STATUS_CODES[status] ?? 'Error', status, detail: message, errors }
}

export function sendError(
  reply: FastifyReply,
  format: ErrorFormat,
  status: number,
  message: string,
  issues?: Issue[],
): void {
  // The document promises `errors` with every 422.
  const listed = status === 422 ? capped(issues ?? [{ path: [], text: message }]) : undefined
  reply
    .code(status)
    .header('content-type', `${errorMediaTypes[format]}; charset=utf-8`)
    .send(JSON.stringify(errorBody(format, status, message, listed)))
}
