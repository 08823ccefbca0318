import { Type } from '@sinclair/typebox'
import type { FastifyInstance } from 'fastify'
import { ValidationErrorResponse } from './errors.js'

const Category = Type.Recursive(
  (Self) =>
    Type.Object(
      { name: Type.Optional(Type.String()), children: Type.Array(Self) },
      { additionalProperties: false },
    ),
  { $id: 'Category' },
)

export async function categoryRoutes(app: FastifyInstance): Promise<void> {
  app.addSchema(Category)
  app.post(
    '/categories',
    {
      schema: {
        body: Type.Ref('Category'),
        response: { 201: Type.Ref('Category'), 422: ValidationErrorResponse },
      },
    },
    (request, reply) => {
      reply.code(201).send(request.body)
    },
  )
}
