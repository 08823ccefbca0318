import { Invalid, Unauthorized } from '../errors.js'
import { User } from '../models.js'
import type { Credentials, NewUser, UserChanges } from '../requests.js'
import type { UserView } from '../views.js'
import { hashPassword, verifyPassword } from './passwords.js'
import { tokenFor } from './tokens.js'

export async function show(user: User): Promise<UserView> {
  return { ...user.toJSON(), token: await tokenFor(user) }
}

export async function register({ password, ...fields }: NewUser) {
  return show(await new User().assign({ ...fields, passwordHash: await hashPassword(password) }).saveOrFail())
}

export async function logIn({ email, password }: Credentials) {
  const user = await User.findFirst({ where: { email } })
  if (!user || !(await verifyPassword(password, user.passwordHash)))
    throw new Unauthorized('wrong email or password')
  return show(user)
}

export async function update(user: User, changes: UserChanges) {
  if (Object.keys(changes).length === 0) throw new Invalid('user must have a field to change')
  const { password, ...fields } = changes
  return show(
    await user.assign({ ...fields, passwordHash: password && (await hashPassword(password)) }).saveOrFail(),
  )
}
