import { ApiController, type int } from 'fastify-phalcon-openapi'

export interface User {
  id: int
  name: string
  email: string
  age: int
  phone: string | null
  status: 'active' | 'inactive'
}

const users: User[] = JSON.parse(process.env.USERS!)

export class UserController extends ApiController {
  listAction(page: int = 1, limit: int = 20) {
    return users.slice((page - 1) * limit, page * limit)
  }

  getAction(id: int) {
    const user = users[id - 1]
    return user ? this.json(user) : this.notFound('User not found')
  }
}
