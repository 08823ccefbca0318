import Fastify from 'fastify'
import { phalconStyleOpenApi } from 'fastify-phalcon-openapi'
import { ThingController } from './things.js'

const app = Fastify({ pluginTimeout: 0 })
const start = performance.now()
await app.register(phalconStyleOpenApi, { title: 'Types', version: '1.0.0', controllers: [ThingController] })
await app.ready()
const milliseconds = performance.now() - start
app.openapi()
const withDocument = performance.now() - start
const { statusCode } = await app.inject({ method: 'POST', url: '/things', payload: [] })
const bytes = process.resourceUsage().maxRSS * 1024
console.log(JSON.stringify({ milliseconds, withDocument, bytes, statusCode }))
