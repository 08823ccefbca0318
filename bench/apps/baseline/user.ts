import { type Static, Type } from '@sinclair/typebox'
import type { FastifyInstance } from 'fastify'
import { ErrorResponse, ValidationErrorResponse } from './errors.js'
import { IdParams, PageQuery } from './parameters.js'

// Type.Union would give `anyOf`, which Fastify's serializer resolves by validating each value: far slower.
const User = Type.Object({
  id: Type.Integer(),
  name: Type.String(),
  email: Type.String(),
  age: Type.Integer(),
  phone: Type.Unsafe<string | null>({ type: ['string', 'null'] }),
  status: Type.Unsafe<'active' | 'inactive'>({ type: 'string', enum: ['active', 'inactive'] }),
})

const users: Static<typeof User>[] = JSON.parse(process.env.USERS!)

export async function userRoutes(app: FastifyInstance): Promise<void> {
  app.get<{ Querystring: Static<typeof PageQuery> }>(
    '/users',
    { schema: { querystring: PageQuery, response: { 200: Type.Array(User), 422: ValidationErrorResponse } } },
    ({ query: { page, limit } }) => users.slice((page - 1) * limit, page * limit),
  )

  app.get<{ Params: Static<typeof IdParams> }>(
    '/users/:id',
    { schema: { params: IdParams, response: { 200: User, 404: ErrorResponse } } },
    (request, reply) => {
      const user = users[request.params.id - 1]
      if (user) reply.send(user)
      else reply.code(404).send({ code: 404, message: 'User not found' })
    },
  )
}
