import { ApiAudience, ApiSecurity, Get, type int } from 'fastify-phalcon-openapi'
import { Order } from '../models/order.js'
import { User } from '../models/user.js'

interface Totals {
  users: int
  orders: int
}

/** Figures for the back office. */
@ApiAudience('staff')
@ApiSecurity('staffAuth')
export class ReportController {
  /** Count users and orders. */
  @Get()
  async totalsAction(): Promise<Totals> {
    return { users: await User.count(), orders: await Order.count() }
  }
}
