import { integer, pgTable, timestamp, varchar } from 'drizzle-orm/pg-core'
import { Model } from 'fastify-phalcon-openapi/model'
import { Email, Uniqueness, Validation } from 'fastify-phalcon-openapi/validation'

export const subscribers = pgTable('subscribers', {
  id: integer().primaryKey().generatedAlwaysAsIdentity(),
  /** @example kim@example.com */
  email: varchar({ length: 254 }).notNull().unique(),
  since: timestamp({ withTimezone: true }).notNull().defaultNow(),
})

export class Subscriber extends Model(subscribers) {
  validation() {
    return this.validate(
      new Validation().rules('email', [
        new Email(),
        new Uniqueness({ message: ':field is already subscribed' }),
      ]),
    )
  }
}
