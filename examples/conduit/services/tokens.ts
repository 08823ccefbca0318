import { randomBytes } from 'node:crypto'
import { jwtVerify, SignJWT } from 'jose'
import { Unauthorized } from '../errors.js'
import { User } from '../models.js'

// With no secret of its own, the server makes one up, and its tokens end with it.
const secret = process.env.TOKEN_SECRET ? Buffer.from(process.env.TOKEN_SECRET) : randomBytes(32)

export function tokenFor({ id }: User) {
  return new SignJWT()
    .setProtectedHeader({ alg: 'HS256' })
    .setSubject(String(id))
    .setExpirationTime('7d')
    .sign(secret)
}

/** The user that an `Authorization` header names. A bad token is refused even where none is needed. */
export async function userOf(authorization: string) {
  const token = /^Token (.+)$/i.exec(authorization)?.[1] ?? ''
  const verified = await jwtVerify(token, secret, { algorithms: ['HS256'] }).catch(() => undefined)
  const user = verified && (await User.findFirst(Number(verified.payload.sub)))
  if (!user) throw new Unauthorized('the token is invalid or has expired')
  return user
}
