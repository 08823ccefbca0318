import Fastify from 'fastify'
import { phalconStyleOpenApi } from 'fastify-phalcon-openapi'
import { CostController } from './costs.js'

const app = Fastify({ bodyLimit: 16 * 2 ** 20, logger: { level: 'fatal' } })
await app.register(phalconStyleOpenApi, { title: 'Costs', version: '1.0.0', controllers: [CostController] })
console.log(await app.listen({ host: '127.0.0.1', port: 0 }))
