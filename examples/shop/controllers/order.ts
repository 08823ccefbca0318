import { ApiController, ApiSecurity, type int } from 'fastify-phalcon-openapi'
import { Order } from '../models/order.js'
import type { CreateOrderRequest } from '../requests/order.js'
import { sendWebhook } from '../webhooks.js'

/** Orders, with a nested address and items. */
export class OrderController extends ApiController {
  /** List orders, the newest first. */
  listAction(page: int = 1, limit: int = 20) {
    return Order.paginate({ page, limit, order: 'id desc' })
  }

  /** Show an order. */
  async getAction(id: int) {
    return (await Order.findFirst(id)) ?? this.notFound('Order not found')
  }

  /** Place an order. */
  async createAction(body: CreateOrderRequest) {
    const order = await new Order().assign(body).saveOrFail()
    sendWebhook(this.request.server, 'order.placed', order)
    return order
  }

  /** Cancel an order. */
  @ApiSecurity('bearerAuth')
  async deleteAction(id: int) {
    const order = await Order.findFirst(id)
    if (!order) return this.notFound('Order not found')
    await order.delete()
  }
}
