import Fastify from 'fastify'
import { phalconStyleOpenApi } from 'fastify-phalcon-openapi'
import { controllers } from './controllers.js'

const app = Fastify()
await app.register(phalconStyleOpenApi, { title: 'Benchmark', version: '1.0.0', controllers })
console.log(await app.listen({ host: '127.0.0.1', port: 0 }))
