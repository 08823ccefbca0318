import { existsSync } from 'node:fs'
import { createRequire } from 'node:module'
import { phalconStyleOpenApi } from 'fastify-phalcon-openapi'
import t from 'tap'

t.test('the tests have run against the packed package', async (t) => {
  const entry = createRequire(import.meta.url).resolve('fastify-phalcon-openapi')
  t.match(entry, /node_modules\/fastify-phalcon-openapi\/dist\/lib\/index\.js$/)
  t.equal((await import(entry)).phalconStyleOpenApi, phalconStyleOpenApi)
  t.notOk(existsSync('lib'))
})
