import type { FastifyReply } from 'fastify'
import t from 'tap'
import { ApiPaginated, ApiResponse, type int, RouteOptions } from 'fastify-phalcon-openapi'
import { assertDocumented } from '../../harness/contract.js'
import { answerOf, send } from '../../harness/send.js'
import { startApp, startUpError } from '../../harness/start-app.js'

export class Brief {
  id!: int
}

const rows = [{ id: 1, secret: 'x' }]

export class RowController {
  @ApiResponse(200, Brief) listAction() {
    return rows
  }
  @ApiResponse(200, Brief) @ApiPaginated() listPagedAction() {
    return rows
  }
  @RouteOptions({ errorHandler: (error, _request, reply) => reply.code(503).send({ why: error.message }) })
  getBrokenAction(): Brief {
    throw new Error('down')
  }
  getGoneAction(reply: FastifyReply) {
    reply.callNotFound()
  }
}

export class InjectedController {
  constructor(private readonly rows: Brief[]) {}
  listAction() {
    return this.rows
  }
}

const app = await startApp(t, { controllers: [RowController] })

t.test('on a list, the class of @ApiResponse filters each item', async (t) => {
  const cases = {
    'GET /rows': [{ id: 1 }],
    'GET /rows/paged': { data: [{ id: 1 }], total: 1, page: 1, per_page: 20 },
  }
  for (const [route, body] of Object.entries(cases)) {
    const response = await send(app, route)
    t.strictSame(answerOf(response), [200, body])
    assertDocumented(t, app, route, response)
  }
})

t.test("a route's own error handler and the app's 404 send what they like", async (t) => {
  t.strictSame(answerOf(await send(app, 'GET /rows/broken')), [503, { why: 'down' }])
  t.match(answerOf(await send(app, 'GET /rows/gone')), [404, { error: 'Not Found' }])
})

t.test('a controller that needs arguments asks for createController', async (t) => {
  const { message } = await startUpError(t, { controllers: [InjectedController] })
  t.match(message, /"createController" is required.*InjectedController/)
})
