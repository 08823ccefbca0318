import Fastify from 'fastify'
import { phalconStyleOpenApi } from 'fastify-phalcon-openapi'
import { VideoController } from './video.js'

const app = Fastify()
await app.register(phalconStyleOpenApi, { title: 'Upload', version: '1.0.0', controllers: [VideoController] })
console.log(await app.listen({ host: '127.0.0.1', port: 0 }))
