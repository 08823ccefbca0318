import { CategoryController } from './category.js'
import { OrderController } from './order.js'
import { UserController } from './user.js'

export const controllers = [UserController, OrderController, CategoryController]
