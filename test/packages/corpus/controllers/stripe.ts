import type Stripe from 'stripe'
import { ApiController } from 'fastify-phalcon-openapi'

export class StripeController extends ApiController {
  createAction(body: Stripe.Event): Stripe.Event {
    return body
  }
}
