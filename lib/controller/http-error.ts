import { STATUS_CODES } from 'node:http'
import { sameInEveryCopy } from '../copies/same-in-every-copy.js'

/** Only details that were given as such are sent, and not a subclass's own field of that name. */
export const detailsKey = Symbol.for('fastify-phalcon-openapi.details')

export function checkStatus(status: unknown, lowest: number, user: string): void {
  if (Number.isInteger(status) && (status as number) >= lowest && (status as number) <= 599) return
  throw new RangeError(`${user} takes a status from ${lowest} to 599, not ${String(status)}`)
}

// Declared here, a subclass may have a getter or a field of the same name.
// oxlint-disable no-unsafe-declaration-merging
// oxlint-disable-next-line no-unused-vars -- both declarations must have the same parameters
export interface HttpError<Status extends number = number, Details = unknown> {
  readonly details?: Details
}

/**
 * Ends a request with a status and a message that the client sees. `details` joins them, filtered by its type.
 *
 * @example
 * if (order.ownerId !== user.id) throw new HttpError(403, 'This order is not yours')
 * if (stock < count) throw new HttpError(409, 'Out of stock', { details: { sku, stock } })
 */
export class HttpError<const Status extends number = number, Details = unknown> extends Error {
  override name = 'HttpError'
  readonly statusCode: Status

  constructor(
    status: Status,
    message: string = STATUS_CODES[status] ?? 'Error',
    options?: ErrorOptions & { details?: Details },
  ) {
    super(message, options)
    checkStatus(status, 400, 'HttpError')
    this.statusCode = status
    if (options?.details === undefined) return
    Object.assign(this, { details: options.details })
    Object.defineProperty(this, detailsKey, { value: options.details })
  }
}

sameInEveryCopy(HttpError, 'HttpError')
