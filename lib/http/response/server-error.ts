/**
 * An error that is answered with a 500.
 * One without a status would take the reply's, and with a 4xx the client would see its message.
 */
export function serverError(cause: Error | string): Error {
  return Object.assign(typeof cause === 'string' ? new Error(cause) : cause, { statusCode: 500 })
}
