import type { Client } from 'openapi-fetch'
import type { components, paths } from './generated/openapi-typescript/shop.js'

// Compiled and never run: each line shows that the generated types are not `any`.
export function mistakes(shop: Client<paths>, user: components['schemas']['User']) {
  const kim = { name: 'Kim', email: 'kim@example.com', age: 30 }
  return [
    // @ts-expect-error no such path
    shop.GET('/customers'),
    // @ts-expect-error the email address is required
    shop.POST('/users', { body: { name: 'Kim', age: 30 } }),
    // @ts-expect-error no such status
    shop.POST('/users', { body: { ...kim, status: 'gone' } }),
    // @ts-expect-error the key is a number
    shop.DELETE('/users/{id}', { params: { path: { id: '1' } } }),
    // @ts-expect-error the nested address lacks its zip code
    shop.POST('/orders', { body: { orderNumber: 'A-1', shippingAddress: { street: 'A', city: 'B' } } }),
    // @ts-expect-error a phone number may be null
    user.phone.length,
    // @ts-expect-error the column is hidden
    user.avatar,
  ]
}
