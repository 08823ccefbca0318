import { categoryRoutes } from './category.js'
import { orderRoutes } from './order.js'
import { userRoutes } from './user.js'

export const routes = [userRoutes, orderRoutes, categoryRoutes]
