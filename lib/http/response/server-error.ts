/** An error with no status of its own would take the reply's, and a 4xx would show its message. */
export function serverError(cause: Error | string): Error {
  return Object.assign(typeof cause === 'string' ? new Error(cause) : cause, { statusCode: 500 })
}
