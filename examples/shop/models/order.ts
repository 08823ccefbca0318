import { integer, sqliteTable, text } from 'drizzle-orm/sqlite-core'
import { Model } from 'fastify-phalcon-openapi/model'
import type { AddressDto, OrderItemDto } from '../requests/order.js'

export const orders = sqliteTable('orders', {
  id: integer().primaryKey({ autoIncrement: true }),
  orderNumber: text().notNull(),
  shippingAddress: text({ mode: 'json' }).$type<AddressDto>().notNull(),
  items: text({ mode: 'json' }).$type<OrderItemDto[]>().notNull(),
  placedAt: integer({ mode: 'timestamp' })
    .notNull()
    .$default(() => new Date()),
})

export class Order extends Model(orders) {}
