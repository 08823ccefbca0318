import type { Exchange } from './exchange.js'
import { orderOf, validOrder } from './fixtures.js'

const MEBIBYTE = 1024 * 1024

/** Trailing spaces bring each body to Fastify's default limit exactly. */
function filled(json: string): string {
  return json + ' '.repeat(MEBIBYTE - json.length)
}

function largestValidOrder(): Exchange {
  const envelope = JSON.stringify(orderOf(0)).length
  const itemWithComma = JSON.stringify(orderOf(1)).length - envelope + 1
  const order = validOrder(Math.floor((MEBIBYTE - envelope) / itemWithComma))
  return { ...order, body: filled(order.body!) }
}

export const validBody = largestValidOrder()

/** These have no fixed status: the status is one of the findings. */
export const hostileBodies: Omit<Exchange, 'status'>[] = [
  {
    title: '300,000 invalid items',
    path: '/orders',
    body: filled(JSON.stringify({ ...orderOf(0), items: Array.from({ length: 300_000 }, () => ({})) })),
  },
  {
    // The type is recursive, so only a depth limit can refuse this. Each repeat opens an object and an array.
    title: '100,000 levels',
    path: '/categories',
    body: filled('{"children":['.repeat(50_000) + ']}'.repeat(50_000)),
  },
]
