import Stripe from 'stripe'
import { ApiController } from 'fastify-phalcon-openapi'

// Stripe does not export the class of its decimals.
export const options = { scalars: [[Stripe.Decimal.zero.constructor, Stripe.Decimal.from]] }

export class StripeController extends ApiController {
  createAction(body: Stripe.Event): Stripe.Event {
    return body
  }
}
