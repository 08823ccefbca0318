import type { FastifyInstance } from 'fastify'
import typia, { type tags } from 'typia'
import { refuse, sendError, sendJson } from './errors.js'

type Int = number & tags.Type<'int32'>

interface User {
  id: Int
  name: string
  email: string
  age: Int
  phone: string | null
  status: 'active' | 'inactive'
}

interface PageQuery {
  page: Int & tags.Minimum<1> & tags.Maximum<1_000_000>
  limit: Int & tags.Minimum<1> & tags.Maximum<100>
}

const users: User[] = JSON.parse(process.env.USERS!)
const validatePage = typia.createValidate<PageQuery>()
const isId = typia.createIs<Int>()
const stringifyUser = typia.json.createStringify<User>()
const stringifyUsers = typia.json.createStringify<User[]>()

export async function userRoutes(app: FastifyInstance): Promise<void> {
  app.get<{ Querystring: { page?: string; limit?: string } }>('/users', ({ query }, reply) => {
    const checked = validatePage({ page: Number(query.page ?? 1), limit: Number(query.limit ?? 20) })
    if (!checked.success) return refuse(reply, checked)
    const { page, limit } = checked.data
    sendJson(reply, 200, stringifyUsers(users.slice((page - 1) * limit, page * limit)))
  })

  app.get<{ Params: { id: string } }>('/users/:id', ({ params }, reply) => {
    const id = Number(params.id)
    const user = isId(id) && users[id - 1]
    if (user) sendJson(reply, 200, stringifyUser(user))
    else sendError(reply, 404, 'User not found')
  })
}
