import { isSamePrototype } from '../../copies/same-in-every-copy.js'
import { HttpError } from '../../controller/http-error.js'
import type { Settings } from '../../options/settings.js'
import { hasUpstreamStatus } from './has-upstream-status.js'

export const isErrorStatus = (status: unknown): status is number =>
  Number.isInteger(status) && (status as number) >= 400 && (status as number) <= 599

/** The status of the nearest class in the `errors` option. `Error` itself is left for those that have no other. */
export function mappedStatus(error: object, { errors }: Settings): number | undefined {
  if (errors.length === 0) return undefined
  for (let at = Object.getPrototypeOf(error); at; at = Object.getPrototypeOf(at)) {
    if (isSamePrototype(at, HttpError.prototype) || at === Error.prototype) break
    const entry = errors.findLast(([Class]) => isSamePrototype(at, Class.prototype))
    if (entry) return entry[1]
  }
  return undefined
}

/** The status that an error asks for: by the `errors` option, or as Fastify reads it. Another server's does not count. */
export function statusOf(error: unknown, settings: Settings): number | undefined {
  if (typeof error !== 'object' || error === null) return undefined
  const { statusCode, status } = error as { statusCode?: unknown; status?: unknown }
  const own = hasUpstreamStatus(error) ? [] : [statusCode, status]
  const lastResort = error instanceof Error && settings.errors.findLast(([Class]) => Class === Error)?.[1]
  const asNumber = (value: unknown): unknown => (typeof value === 'string' ? Number(value) : value)
  return [mappedStatus(error, settings), ...own.map(asNumber), lastResort].find(isErrorStatus)
}
