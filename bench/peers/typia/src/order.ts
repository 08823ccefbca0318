import type { FastifyInstance } from 'fastify'
import typia, { type tags } from 'typia'
import { refuse, sendJson } from './errors.js'

type NotBlank = string & tags.Pattern<'\\S'>

interface Order {
  orderNumber: string & tags.MinLength<1> & tags.MaxLength<40>
  email: string & tags.Format<'email'>
  shippingAddress: { street: NotBlank; city: NotBlank; zip: string & tags.Pattern<'^\\d{5}$'> }
  items: { sku: NotBlank; quantity: number & tags.Type<'int32'> & tags.Minimum<1> & tags.Maximum<1000> }[]
}

const validate = typia.createValidate<Order>()
const stringify = typia.json.createStringify<Order>()

export async function orderRoutes(app: FastifyInstance): Promise<void> {
  app.post('/orders', (request, reply) => {
    const order = validate(request.body)
    if (order.success) sendJson(reply, 201, stringify(order.data))
    else refuse(reply, order)
  })
}
