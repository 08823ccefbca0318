import Fastify from 'fastify'
import { phalconStyleOpenApi } from 'fastify-phalcon-openapi'
import { ReadingController } from './feed.js'

const app = Fastify()
await app.register(phalconStyleOpenApi, { title: 'Feed', version: '1.0.0', controllers: [ReadingController] })
console.log(await app.listen({ host: '127.0.0.1', port: 0 }))
