import Fastify from 'fastify'
import { phalconStyleOpenApi } from 'fastify-phalcon-openapi'
import { CostController } from './costs.js'

const app = Fastify()
await app.register(phalconStyleOpenApi, { title: 'Costs', version: '1.0.0', controllers: [CostController] })
console.log(await app.listen({ host: '127.0.0.1', port: 0 }))
