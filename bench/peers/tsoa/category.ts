import { Body, Controller, Post, Route, SuccessResponse } from '@tsoa/runtime'

export interface Category {
  name?: string
  children: Category[]
}

@Route('categories')
export class CategoryController extends Controller {
  @Post()
  @SuccessResponse(201)
  create(@Body() body: Category): Category {
    return body
  }
}
