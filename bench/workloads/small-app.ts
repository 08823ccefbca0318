import type { Exchange } from './exchange.js'
import { address, invalidOrder, orderOf, users, validOrder } from './fixtures.js'

export const workloads = {
  get: { title: 'GET by id', path: '/users/42', status: 200, answer: users[41] },
  list: { title: 'GET 100 rows', path: '/users?limit=100', status: 200, answer: users },
  post: validOrder(20),
  invalid: invalidOrder('POST invalid', { items: [...orderOf(19).items, { sku: 'SKU-1', quantity: 0 }] }),
} satisfies Record<string, Exchange>

export type WorkloadName = keyof typeof workloads

const tree = { name: 'Tools', children: [{ children: [] }] }

/** Each rule is broken once, so that no app gains speed by checking less. */
export const smallAppExchanges: Exchange[] = [
  ...Object.values(workloads),
  { title: 'default page size', path: '/users?page=2', status: 200, answer: users.slice(20, 40) },
  { title: 'page too low', path: '/users?page=0', status: 422 },
  { title: 'limit too high', path: '/users?limit=101', status: 422 },
  { title: 'unknown user', path: '/users/101', status: 404 },
  { ...validOrder(1), title: 'unknown field', body: JSON.stringify({ ...orderOf(1), isPaid: true }) },
  invalidOrder('empty order number', { orderNumber: '' }),
  invalidOrder('long order number', { orderNumber: 'x'.repeat(41) }),
  invalidOrder('bad email', { email: 'buyer' }),
  invalidOrder('no address', { shippingAddress: undefined }),
  invalidOrder('blank street', { shippingAddress: { ...address, street: ' ' } }),
  invalidOrder('blank city', { shippingAddress: { ...address, city: ' ' } }),
  invalidOrder('bad zip', { shippingAddress: { ...address, zip: '1234' } }),
  invalidOrder('no items', { items: undefined }),
  invalidOrder('blank sku', { items: [{ sku: ' ', quantity: 1 }] }),
  invalidOrder('fractional quantity', { items: [{ sku: 'A', quantity: 1.5 }] }),
  invalidOrder('quantity too high', { items: [{ sku: 'A', quantity: 1001 }] }),
  { title: 'tree', path: '/categories', body: JSON.stringify(tree), status: 201, answer: tree },
  { title: 'bad subtree', path: '/categories', body: '{"children":[{}]}', status: 422 },
]
