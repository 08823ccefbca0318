import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto'
import { promisify } from 'node:util'

const derive = promisify<string, string, number, Buffer>(scrypt)

/** `salt:key`, both in hex. */
export async function hashPassword(password: string) {
  const salt = randomBytes(16).toString('hex')
  return `${salt}:${(await derive(password, salt, 32)).toString('hex')}`
}

export async function verifyPassword(password: string, hash: string) {
  const [salt = '', key = ''] = hash.split(':')
  return timingSafeEqual(await derive(password, salt, 32), Buffer.from(key, 'hex'))
}
