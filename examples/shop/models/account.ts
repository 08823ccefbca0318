import { integer, sqliteTable, text } from 'drizzle-orm/sqlite-core'
import { Model } from 'fastify-phalcon-openapi/model'
import { Uniqueness, Validation } from 'fastify-phalcon-openapi/validation'

export const accounts = sqliteTable('accounts', {
  id: integer().primaryKey({ autoIncrement: true }),
  name: text().notNull().unique(),
  passwordHash: text().notNull(),
})

export class Account extends Model(accounts, { hidden: ['passwordHash'] }) {
  validation() {
    return this.validate(new Validation().add('name', new Uniqueness({ message: ':field is already taken' })))
  }
}
