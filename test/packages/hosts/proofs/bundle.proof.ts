import { Table } from 'drizzle-orm'
import Fastify from 'fastify'
import { HttpError } from 'fastify-phalcon-openapi'
import t from 'tap'
import { routesOf } from '../harness/document.js'
import { startApp } from '../harness/start-app.js'

export class ProofController {
  listAction() {
    return []
  }
}

t.test('the tests have run in one minified file', async (t) => {
  const named = { ProofController, HttpError, Table, defaultErrorHandler: Fastify().errorHandler }
  for (const [name, value] of Object.entries(named)) t.not(value.name, name)
  t.match(new HttpError(400).stack, /\/dist\/bundle\.js:/)
  const app = await startApp(t, { controllers: [ProofController] })
  t.strictSame(routesOf(app.openapi()), ['GET /proofs'])
})
