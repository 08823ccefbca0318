import { Body, Controller, Post } from '@nestjs/common'
import { Type } from 'class-transformer'
import { IsArray, IsOptional, IsString, ValidateNested } from 'class-validator'

class Category {
  @IsOptional() @IsString() name?: string
  @IsArray() @ValidateNested({ each: true }) @Type(() => Category) children!: Category[]
}

@Controller('categories')
export class CategoryController {
  @Post()
  create(@Body() body: Category): Category {
    return body
  }
}
