import Fastify from 'fastify'
import { categoryRoutes } from './category.js'
import { orderRoutes } from './order.js'
import { userRoutes } from './user.js'

const app = Fastify()
for (const plugin of [userRoutes, orderRoutes, categoryRoutes]) app.register(plugin)
console.log(await app.listen({ host: '127.0.0.1', port: 0 }))
