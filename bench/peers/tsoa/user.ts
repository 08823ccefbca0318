import { Controller, Get, Path, Query, Route } from '@tsoa/runtime'

export interface User {
  /** @isInt */
  id: number
  name: string
  email: string
  /** @isInt */
  age: number
  phone: string | null
  status: 'active' | 'inactive'
}

const users: User[] = JSON.parse(process.env.USERS!)

@Route('users')
export class UserController extends Controller {
  /**
   * @isInt page
   * @minimum page 1
   * @maximum page 1000000
   * @isInt limit
   * @minimum limit 1
   * @maximum limit 100
   */
  @Get()
  list(@Query() page: number = 1, @Query() limit: number = 20): User[] {
    return users.slice((page - 1) * limit, page * limit)
  }

  /** @isInt id */
  @Get('{id}')
  get(@Path() id: number): User | { message: string } {
    const user = users[id - 1]
    if (user) return user
    this.setStatus(404)
    return { message: 'User not found' }
  }
}
