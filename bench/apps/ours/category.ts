import { ApiController } from 'fastify-phalcon-openapi'

export class Category {
  name?: string
  children!: Category[]
}

export class CategoryController extends ApiController {
  createAction(body: Category) {
    return body
  }
}
