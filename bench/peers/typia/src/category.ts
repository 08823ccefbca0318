import type { FastifyInstance } from 'fastify'
import typia from 'typia'
import { refuse, sendJson } from './errors.js'

interface Category {
  name?: string
  children: Category[]
}

const validate = typia.createValidate<Category>()
const stringify = typia.json.createStringify<Category>()

export async function categoryRoutes(app: FastifyInstance): Promise<void> {
  app.post('/categories', (request, reply) => {
    const category = validate(request.body)
    if (category.success) sendJson(reply, 201, stringify(category.data))
    else refuse(reply, category)
  })
}
