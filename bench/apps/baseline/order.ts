import { Type } from '@sinclair/typebox'
import type { FastifyInstance } from 'fastify'
import { ValidationErrorResponse } from './errors.js'

const NotBlank = Type.String({ minLength: 1, pattern: '\\S' })

const Address = Type.Object(
  { street: NotBlank, city: NotBlank, zip: Type.String({ pattern: '^\\d{5}$' }) },
  { additionalProperties: false },
)

const OrderItem = Type.Object(
  { sku: NotBlank, quantity: Type.Integer({ minimum: 1, maximum: 1000 }) },
  { additionalProperties: false },
)

const Order = Type.Object(
  {
    orderNumber: Type.String({ minLength: 1, maxLength: 40 }),
    email: Type.String({ format: 'email' }),
    shippingAddress: Address,
    items: Type.Array(OrderItem),
  },
  { additionalProperties: false },
)

export async function orderRoutes(app: FastifyInstance): Promise<void> {
  app.post(
    '/orders',
    { schema: { body: Order, response: { 201: Order, 422: ValidationErrorResponse } } },
    (request, reply) => {
      reply.code(201).send(request.body)
    },
  )
}
