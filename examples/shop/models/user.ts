import { blob, integer, sqliteTable, text } from 'drizzle-orm/sqlite-core'
import { Model } from 'fastify-phalcon-openapi/model'

export const users = sqliteTable('users', {
  id: integer().primaryKey({ autoIncrement: true }),
  name: text({ length: 255 }).notNull(),
  email: text().notNull(),
  phone: text(),
  age: integer().notNull(),
  status: text({ enum: ['active', 'inactive'] }).notNull(),
  website: text(),
  birthDate: text(),
  mobile: text(),
  avatar: blob({ mode: 'buffer' }),
})

export class User extends Model(users, { hidden: ['avatar'] }) {}
