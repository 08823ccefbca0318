import { Controller, Get, NotFoundException, Param, ParseIntPipe, Query } from '@nestjs/common'
import { Type } from 'class-transformer'
import { IsInt, Max, Min } from 'class-validator'

interface User {
  id: number
  name: string
  email: string
  age: number
  phone: string | null
  status: 'active' | 'inactive'
}

class PageQuery {
  @Type(() => Number) @IsInt() @Min(1) @Max(1_000_000) page: number = 1
  @Type(() => Number) @IsInt() @Min(1) @Max(100) limit: number = 20
}

const users: User[] = JSON.parse(process.env.USERS!)

@Controller('users')
export class UserController {
  @Get()
  list(@Query() { page, limit }: PageQuery): User[] {
    return users.slice((page - 1) * limit, page * limit)
  }

  @Get(':id')
  get(@Param('id', ParseIntPipe) id: number): User {
    const user = users[id - 1]
    if (!user) throw new NotFoundException('User not found')
    return user
  }
}
