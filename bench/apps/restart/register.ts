import Fastify from 'fastify'
import { phalconStyleOpenApi } from 'fastify-phalcon-openapi'
import { controllers } from './controllers.js'

const app = Fastify({ pluginTimeout: 0 })
const cache = process.argv[2] !== '--no-cache'
const start = performance.now()
await app.register(phalconStyleOpenApi, { title: 'Benchmark', version: '1.0.0', controllers, cache })
await app.ready()
const milliseconds = performance.now() - start
console.log(JSON.stringify({ milliseconds, document: app.openapi() }))
