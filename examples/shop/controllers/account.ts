import { ApiController, ApiSecurity, Get } from 'fastify-phalcon-openapi'
import { Account } from '../models/account.js'
import { Session } from '../models/session.js'
import { hashPassword, verifyPassword } from '../password.js'
import type { Credentials, SignUpRequest } from '../requests/account.js'

/** Sign up and log in to get a token. */
export class AccountController extends ApiController<Account> {
  /** Sign up. */
  async createAction({ name, password }: SignUpRequest) {
    return new Account().assign({ name, passwordHash: await hashPassword(password) }).saveOrFail()
  }

  /** Log in, and get a token for the Authorize button. */
  async loginAction({ name, password }: Credentials) {
    const account = await Account.findFirst({ where: { name } })
    if (!account || !(await verifyPassword(password, account.passwordHash))) {
      return this.error(401, 'Wrong name or password')
    }
    return { token: await Session.issue(account) }
  }

  /** Show the account that the token belongs to. */
  @Get()
  @ApiSecurity('bearerAuth')
  meAction() {
    return this.principal
  }
}
