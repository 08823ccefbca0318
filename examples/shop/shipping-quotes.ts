import { Type } from '@sinclair/typebox'
import type { FastifyInstance } from 'fastify'
import type { DtoTypeProvider } from 'fastify-phalcon-openapi'
import { AddressDto } from './requests/order.js'

/** A plain Fastify route. `schemaOf` gives it the validation of an action, and a typed `request.body`. */
export async function shippingQuotes(app: FastifyInstance) {
  const schema = {
    tags: ['Orders'],
    summary: 'Ask what shipping to an address costs.',
    operationId: 'quoteShipping',
    body: await app.schemaOf(AddressDto),
    response: { 200: Type.Object({ city: Type.String(), cents: Type.Integer() }) },
  }
  app.withTypeProvider<DtoTypeProvider>().post('/shipping-quotes', { schema }, ({ body }) => ({
    city: body.city,
    cents: body.zip.startsWith('1') ? 490 : 890,
  }))
}
