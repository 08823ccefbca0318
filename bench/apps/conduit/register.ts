import Fastify from 'fastify'
import { phalconStyleOpenApi } from 'fastify-phalcon-openapi'

// This file is copied beside Conduit's own. Without Conduit's options its errors are undocumented, but read all the same.

const app = Fastify({ pluginTimeout: 0 })
const cache = process.argv[2] !== '--no-cache'
const controllers = new URL('controllers', import.meta.url)
// Importing the app's own code is no part of the time.
await import(new URL('app.js', import.meta.url).href)
for (const name of ['article', 'comment', 'profile', 'tag', 'user'])
  await import(`${controllers.href}/${name}.js`)

const start = performance.now()
await app.register(phalconStyleOpenApi, {
  title: 'Conduit',
  version: '1.0.0',
  controllers,
  cache,
  security: { Token: { type: 'apiKey', in: 'header', name: 'Authorization' } },
  authenticate: { Token: () => undefined },
})
await app.ready()
const milliseconds = performance.now() - start
console.log(JSON.stringify({ milliseconds, document: app.openapi() }))
