import swagger from '@fastify/swagger'
import swaggerUi from '@fastify/swagger-ui'
import Fastify from 'fastify'
import { answerError } from './errors.js'
import { routes } from './routes.js'

const app = Fastify()
app.setErrorHandler(answerError)
await app.register(swagger, { openapi: { openapi: '3.1.0', info: { title: 'Benchmark', version: '1.0.0' } } })
await app.register(swaggerUi, { routePrefix: '/docs' })
for (const plugin of routes) app.register(plugin)
console.log(await app.listen({ host: '127.0.0.1', port: 0 }))
