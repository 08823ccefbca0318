import { STATUS_CODES } from 'node:http'

export function checkStatus(status: unknown, lowest: number, user: string): void {
  if (Number.isInteger(status) && (status as number) >= lowest && (status as number) <= 599) return
  throw new RangeError(`${user} takes a status from ${lowest} to 599, not ${String(status)}`)
}

/**
 * Ends a request with a status and a message that the client sees.
 *
 * @example
 * if (order.ownerId !== user.id) throw new HttpError(403, 'This order is not yours')
 */
export class HttpError<const Status extends number = number> extends Error {
  override name = 'HttpError'
  readonly statusCode: Status

  constructor(status: Status, message: string = STATUS_CODES[status] ?? 'Error', options?: ErrorOptions) {
    super(message, options)
    checkStatus(status, 400, 'HttpError')
    this.statusCode = status
  }
}
