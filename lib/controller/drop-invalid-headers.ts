import { validateHeaderName, validateHeaderValue } from 'node:http'
import type { FastifyReply } from 'fastify'

/**
 * Removes the headers that Node would refuse, such as one with a line break, and gives the error for the first.
 * Left in place, they would also fail the error answer that follows.
 */
export function dropInvalidHeaders(reply: FastifyReply): Error | undefined {
  let first: Error | undefined
  const headers = reply.getHeaders()
  for (const name in headers) {
    try {
      validateHeaderName(name)
      validateHeaderValue(name, String(headers[name]))
    } catch (error) {
      first ??= Object.assign(error as Error, { statusCode: 500 })
      reply.removeHeader(name)
    }
  }
  return first
}
