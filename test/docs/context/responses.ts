import type { EventEmitter } from 'node:events'
import type { int } from 'fastify-phalcon-openapi'

export declare class NewOrder {
  total: number
}

export declare class Order extends NewOrder {
  id: int
  isPaid: boolean
}

export declare const orders: {
  events: EventEmitter
  place(order: NewOrder): Promise<Order>
  all(): Promise<Order[]>
  first(found: (order: Order) => void): void
  cursor(): AsyncIterable<Order>
}

export declare function signIn(email: string, password: string): Promise<string>
