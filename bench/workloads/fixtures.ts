import type { Exchange } from './exchange.js'

export const users = Array.from({ length: 100 }, (_, index) => ({
  id: index + 1,
  name: `User number ${index + 1}`,
  email: `user${index + 1}@example.com`,
  age: 18 + (index % 60),
  phone: index % 3 === 0 ? null : `+1555000${1000 + index}`,
  status: index % 5 === 0 ? 'inactive' : 'active',
}))

export const address = { street: '12 Harbour Road', city: 'Springfield', zip: '12345' }

/** Every item has the same length as JSON, so ten times the items is ten times the body. */
export function orderOf(itemCount: number) {
  return {
    orderNumber: 'ORD-000123',
    email: 'buyer@example.com',
    shippingAddress: address,
    items: Array.from({ length: itemCount }, (_, index) => ({
      sku: `SKU-${100_000 + index}`,
      quantity: 1 + (index % 9),
    })),
  }
}

export function validOrder(itemCount: number): Exchange {
  const order = orderOf(itemCount)
  return {
    title: `POST ${itemCount} items`,
    path: '/orders',
    body: JSON.stringify(order),
    status: 201,
    answer: order,
  }
}

export function invalidOrder(title: string, change: object): Exchange {
  return { title, path: '/orders', body: JSON.stringify({ ...orderOf(20), ...change }), status: 422 }
}
