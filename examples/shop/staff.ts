import { createHash, timingSafeEqual } from 'node:crypto'
import type { FastifyReply, FastifyRequest } from 'fastify'

const digest = (text: string): Buffer => createHash('sha256').update(text).digest()

/** HTTP Basic, as the user `staff`. Without STAFF_PASSWORD, nobody gets in. */
export function isStaff({ headers }: FastifyRequest): boolean {
  const password = process.env.STAFF_PASSWORD
  if (!password) return false
  const expected = `Basic ${Buffer.from(`staff:${password}`).toString('base64')}`
  return timingSafeEqual(digest(headers.authorization ?? ''), digest(expected))
}

/** Guards the staff's docs. The header makes a browser ask for the password. */
export async function requireStaff(request: FastifyRequest, reply: FastifyReply) {
  if (!isStaff(request)) return reply.code(401).header('www-authenticate', 'Basic realm="Back office"').send()
}
