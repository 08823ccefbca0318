import { createHmac } from 'node:crypto'
import type { FastifyInstance } from 'fastify'
import type { Order } from './models/order.js'

/**
 * What the shop tells its warehouse. `X-Timestamp` is the time of sending, in seconds since 1970.
 * `X-Signature` is the HMAC-SHA256, in hex, of that timestamp, a dot and the body. `X-Event` names the event.
 */
export class ShopEvents {
  /** An order was placed. */
  'order.placed'!: Order
}

/** Tries once, and does not make the customer wait. A larger app would queue the body, and try again. */
export function sendWebhook<Name extends keyof ShopEvents>(
  app: FastifyInstance,
  name: Name,
  payload: ShopEvents[Name],
): void {
  const { WEBHOOK_URL: url, WEBHOOK_SECRET: secret } = process.env
  if (!url) return
  if (!secret) return app.log.error(`Set WEBHOOK_SECRET. Without it, the webhook ${name} is not sent.`)

  const body = app.webhookBody(ShopEvents, name, payload)
  const timestamp = String(Math.floor(Date.now() / 1000))
  const headers = {
    'content-type': 'application/json',
    'x-event': name,
    'x-timestamp': timestamp,
    'x-signature': createHmac('sha256', secret).update(`${timestamp}.${body}`).digest('hex'),
  }
  fetch(url, { method: 'POST', headers, body, signal: AbortSignal.timeout(10_000) }).then(
    ({ ok, status }) => ok || app.log.error(`The webhook ${name} was answered with ${status}`),
    (error: unknown) => app.log.error(error, `The webhook ${name} was not delivered`),
  )
}
