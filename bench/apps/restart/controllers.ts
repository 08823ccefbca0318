import { integer, sqliteTable, text } from 'drizzle-orm/sqlite-core'
import { ApiController, Email, type int, StringLength } from 'fastify-phalcon-openapi'
import { Model } from 'fastify-phalcon-openapi/model'

const users = sqliteTable('users', {
  id: integer().primaryKey(),
  name: text().notNull(),
  email: text().notNull().unique(),
  passwordHash: text(),
})

export class User extends Model(users, { hidden: ['passwordHash'] }) {}

export class UserInput {
  @StringLength({ min: 2 }) name!: string
  @Email() email!: string
}

class UserController extends ApiController {
  listAction(page: int = 1, limit: int = 20) {
    return User.paginate({ page, limit })
  }

  async getAction(id: int) {
    return (await User.findFirst(id)) ?? this.notFound('No such user')
  }

  createAction(body: UserInput) {
    return new User().assign(body).saveOrFail()
  }
}

export const controllers = [UserController]
