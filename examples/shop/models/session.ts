import { createHash, randomBytes } from 'node:crypto'
import { integer, sqliteTable, text } from 'drizzle-orm/sqlite-core'
import { Model } from 'fastify-phalcon-openapi/model'
import { Account, accounts } from './account.js'

export const sessions = sqliteTable('sessions', {
  tokenHash: text().primaryKey(),
  accountId: integer()
    .notNull()
    .references(() => accounts.id),
})

const digest = (token: string) => createHash('sha256').update(token).digest('hex')

export class Session extends Model(sessions) {
  /** A new token for an account. Only its digest is stored. */
  static async issue(account: Account) {
    const token = randomBytes(24).toString('base64url')
    await new Session().assign({ tokenHash: digest(token), accountId: account.id }).saveOrFail()
    return token
  }

  static async accountOf(token: string) {
    const session = await Session.findFirst(digest(token))
    return session && Account.findFirst(session.accountId)
  }
}
