import { ApiSecurity, ApiTag, type Principal, RoutePrefix } from 'fastify-phalcon-openapi'
import type { User } from '../models.js'
import type { Credentials, NewUser, UserChanges } from '../requests.js'
import * as users from '../services/users.js'

/** Accounts, and their tokens. */
export class UserController {
  /** Sign up. */
  async createAction(body: { user: NewUser }) {
    return { user: await users.register(body.user) }
  }

  /** Log in. */
  async loginAction(body: { user: Credentials }) {
    return { user: await users.logIn(body.user) }
  }
}

@RoutePrefix('/user')
@ApiTag('Users')
@ApiSecurity('Token')
export class CurrentUserController {
  /** Show your account. */
  async getAction(user: Principal<User>) {
    return { user: await users.show(user) }
  }

  /** Change your account. */
  async updateAction(body: { user: UserChanges }, user: Principal<User>) {
    return { user: await users.update(user, body.user) }
  }
}
