import t from 'tap'
import { ApiController, ApiSecurity, HttpError, type int } from 'fastify-phalcon-openapi'
import { captureLog } from '../../harness/capture-log.js'
import { assertDocumented } from '../../harness/contract.js'
import { answerOf, send, sendRaw } from '../../harness/send.js'
import { startApp } from '../../harness/start-app.js'

let thrown: unknown

export interface NewOrder {
  items: { sku: string }[]
  'a/b~c'?: int
  'x.y'?: int
}

export class OrderController extends ApiController {
  getAction(id: int) {
    return id === 1 ? this.notFound('Order not found') : this.notFound()
  }
  createAction(_body: NewOrder) {
    return this.error(409, 'Already placed')
  }
  async cancelAction() {
    throw new HttpError(403, 'Too late')
  }
  refuseAction(_reason?: string) {
    return this.error(422, 'Out of stock')
  }
  failAction() {
    throw thrown
  }
  async rejectAction() {
    await Promise.reject(thrown)
  }
  getLateAction(days: int) {
    return { days }
  }
  @ApiSecurity('bearerAuth') auditAction() {}
}

const options = {
  controllers: [OrderController],
  security: { bearerAuth: { type: 'http', scheme: 'bearer' } },
  authenticate: { bearerAuth: async () => null },
}

t.test('the default format', async (t) => {
  const log = captureLog()
  const app = await startApp(t, options, { server: log.server })

  await t.test("an action's error is { code, message }", async (t) => {
    const cases: [route: string, code: number, message: string, body?: object][] = [
      ['GET /orders/{id}', 404, 'Order not found'],
      ['POST /orders', 409, 'Already placed', { items: [] }],
      ['POST /orders/cancel', 403, 'Too late'],
    ]
    for (const [route, code, message, body] of cases) {
      const response = await send(app, route.replace('{id}', '1'), body)
      t.strictSame(answerOf(response), [code, { code, message }], route)
      assertDocumented(t, app, route, response)
    }
    t.match(answerOf(await send(app, 'GET /orders/2')), [404, { code: 404, message: /not found/i }])
  })

  await t.test("an action's own 422 has errors too", async (t) => {
    const response = await send(app, 'POST /orders/refuse', {})
    t.match(answerOf(response), [422, { code: 422, errors: Array }])
    t.match(response.body, 'Out of stock')
    assertDocumented(t, app, 'POST /orders/refuse', response)
  })

  await t.test('an unexpected error is logged, and answered 500 without its text', async (t) => {
    const errors = [new Error('hunter2'), Object.assign(new Error('hunter2'), { statusCode: 200 }), 'hunter2']
    for (const route of ['POST /orders/fail', 'POST /orders/reject']) {
      for (thrown of errors) {
        log.clear()
        const response = await send(app, route)
        t.match(answerOf(response), [500, { code: 500, message: String }], route)
        t.notMatch(response.body, 'hunter2')
        t.match(log.lines('error').join(''), 'hunter2')
        assertDocumented(t, app, route, response)
      }
    }
  })

  await t.test('an error with a 4xx statusCode keeps it', async (t) => {
    thrown = Object.assign(new Error('Slow down'), { statusCode: 429, secret: 1 })
    t.strictSame(answerOf(await send(app, 'POST /orders/fail')), [429, { code: 429, message: 'Slow down' }])
  })
})

t.test("errorFormat: 'problem'", async (t) => {
  const app = await startApp(t, { ...options, errorFormat: 'problem' })
  thrown = new Error('hunter2')

  await t.test('every error is a problem, as documented', async (t) => {
    const cases: [route: string, status: number, detail: unknown, payload?: string, type?: string][] = [
      ['POST /orders', 400, 'Invalid JSON body', '{'],
      ['POST /orders/audit', 401, String],
      ['POST /orders/cancel', 403, 'Too late'],
      ['GET /orders/{id}', 404, 'Order not found'],
      ['POST /orders', 409, 'Already placed', '{"items":[]}'],
      ['POST /orders', 415, 'application/json', '<a/>', 'text/xml'],
      ['POST /orders', 422, String, '{}'],
      ['POST /orders/refuse', 422, String, '{}'],
      ['GET /orders/late', 422, String],
      ['POST /orders/fail', 500, /^(?!.*hunter2)/],
    ]
    for (const [route, status, detail, payload, type] of cases) {
      const response = await sendRaw(
        app,
        route.replace('{id}', '1'),
        payload,
        type ? { 'content-type': type } : {},
      )
      t.match(
        answerOf(response),
        [status, { type: String, title: String, status, detail }],
        `${status} of ${route}`,
      )
      t.match(response.headers['content-type'], /^application\/problem\+json/)
      t.equal(Array.isArray(response.json().errors), status === 422 || status === 400)
      assertDocumented(t, app, route, response)
    }
  })

  await t.test('each error has a JSON pointer, with its keys escaped', async (t) => {
    const { errors } = (
      await send(app, 'POST /orders', { items: [{}, { sku: 1 }], 'a/b~c': '', 'x.y': '' })
    ).json()
    t.strictSame(
      errors.map((error) => error.pointer),
      ['#/items/0/sku', '#/items/1/sku', '#/a~1b~0c', '#/x.y'],
    )
    t.match(errors, [{ detail: 'is required' }, { detail: 'must be of type string' }])
  })
})
