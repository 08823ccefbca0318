import { KindGuard } from '@sinclair/typebox'
import type { FastifyInstance } from 'fastify'
import t from 'tap'
import type { int } from 'fastify-phalcon-openapi'
import { assertDocumented, documentAccepts } from '../harness/contract.js'
import { bodySchemaOf, operationOf, parametersOf, refTo, routesOf } from '../harness/document.js'
import { answerOf, errorsOf, send, sendRaw } from '../harness/send.js'
import { newApp, startApp } from '../harness/start-app.js'
import { AddressDto, CreateOrderRequest, OrderItemDto } from './fixtures/shop.js'

export class OrderController {
  createAction(body: CreateOrderRequest) {
    return body
  }
  getAction(id: int) {
    throw new Error(`No order ${id}`)
  }
}

function addHostRoutes(app: FastifyInstance) {
  const count = { type: 'object', required: ['n'], properties: { n: { type: 'integer' } } }
  const pet = {
    type: 'object',
    required: ['name'],
    properties: { name: { type: 'string' }, nick: { type: 'string', nullable: true } },
  }
  app.addSchema({ $id: 'Pet', ...pet })
  app.get('/health', async () => 'ok')
  app.get('/hidden', { schema: { hide: true } }, async () => 'here')
  app.get('/boom', async () => {
    throw new Error('Host text')
  })
  app.route({
    method: ['PUT', 'PATCH'],
    url: '/counter',
    schema: { body: count, response: { 200: count } },
    handler: async (request) => ({ n: request.body.n + 0.9 }),
  })
  app.post('/echo', async (request) => ({ body: request.body }))
  app.post(
    '/owners/:ownerId(^\\d+)/pets',
    {
      schema: {
        summary: 'Adopt a pet',
        tags: ['Pets'],
        operationId: 'adoptPet',
        querystring: count,
        body: { $ref: 'Pet#' },
        response: { 200: { $ref: 'Pet#' } },
      },
    },
    async (request) => request.body,
  )
  app.register(
    async (scope) => {
      scope.addSchema({ $id: 'Stats', ...count })
      scope.get('/stats', { schema: { response: { 200: { $ref: 'Stats#' } } } }, async () => ({ n: 1 }))
    },
    { prefix: '/admin' },
  )
}

t.test('plain routes', async (t) => {
  const app = await startApp(t, { controllers: [OrderController] }, { after: addHostRoutes })
  const document = app.openapi()
  const adopt = 'POST /owners/{ownerId}/pets'

  await t.test('they are documented unless hidden, and the docs routes are not', async (t) => {
    t.strictSame(routesOf(document), [
      'GET /admin/stats',
      'GET /boom',
      'GET /health',
      'GET /orders/{id}',
      'PATCH /counter',
      'POST /echo',
      'POST /orders',
      adopt,
      'PUT /counter',
    ])
    t.equal((await send(app, 'GET /hidden')).body, 'here')
    t.hasStrict(operationOf(document, adopt), {
      summary: 'Adopt a pet',
      tags: ['Pets'],
      operationId: 'adoptPet',
    })
    t.hasStrict(parametersOf(document, adopt, 'query'), {
      n: { required: true, schema: { type: 'integer' } },
    })
    t.hasStrict(parametersOf(document, adopt, 'path'), { ownerId: { required: true } })
  })

  await t.test('shared schemas are documented as real 3.1', async (t) => {
    t.ok(documentAccepts(app, adopt, { name: 'Rex', nick: null }))
    t.notOk(documentAccepts(app, adopt, {}))
    t.notMatch(JSON.stringify(document), '"nullable"')
    assertDocumented(t, app, adopt, await send(app, 'POST /owners/1/pets?n=1', { name: 'Rex' }))
    assertDocumented(t, app, 'GET /admin/stats', await send(app, 'GET /admin/stats'))
  })

  await t.test('they answer just as they do without the plugin', async (t) => {
    const bare = newApp(t)
    addHostRoutes(bare)
    const requests: [request: string, payload?: string, headers?: Record<string, string>][] = [
      ['PUT /counter', '{"n":"7"}'],
      ['PUT /counter', '{"n":null}'],
      ['PUT /counter', '{}'],
      ['POST /echo', '{'],
      ['POST /echo', 'words', { 'content-type': 'text/plain' }],
      ['POST /echo', '--x--', { 'content-type': 'multipart/form-data; boundary=x' }],
      ['POST /owners/1/pets?n=0x10', '{"name":1}'],
      ['GET /boom'],
      ['GET /nowhere'],
    ]
    for (const request of requests) {
      t.strictSame(
        answerOf(await sendRaw(app, ...request)),
        answerOf(await sendRaw(bare, ...request)),
        request.slice(0, 2).join(' '),
      )
    }
  })
})

t.test('schemaOf', async (t) => {
  let schema, received
  const app = await startApp(
    t,
    { controllers: [OrderController] },
    {
      before: (app) => app.setErrorHandler((_error, _request, reply) => reply.code(418).send({ host: true })),
      async after(app) {
        schema = await app.schemaOf(CreateOrderRequest)
        app.post('/plain', { schema: { body: schema } }, async (request) => ({
          ok: Boolean((received = request.body)),
        }))
        app.get('/lines', { schema: { querystring: await app.schemaOf(OrderItemDto) } }, async (request) => ({
          ...request.query,
        }))
        app.post('/text', { schema: { body: schema, consumes: ['text/plain'] } }, async () => '')
        app.get('/boom', async () => {
          throw new Error('Host text')
        })
      },
    },
  )
  const order = { orderNumber: '1', shippingAddress: { street: 'a', city: 'b', zip: '12345' } }

  await t.test('it gives a TypeBox schema, which is documented as the same component', async (t) => {
    t.ok(KindGuard.IsSchema(schema))
    t.hasStrict(schema, {
      type: 'object',
      required: ['orderNumber', 'shippingAddress'],
      properties: { orderNumber: { minLength: 1 } },
    })
    t.strictSame(bodySchemaOf(app.openapi(), 'POST /plain'), refTo('CreateOrderRequest'))
  })

  await t.test('the route gets a hydrated body', async (t) => {
    t.equal((await send(app, 'POST /plain', { ...order, admin: true })).statusCode, 200)
    t.ok(received instanceof CreateOrderRequest)
    t.ok(received.shippingAddress instanceof AddressDto)
    t.strictSame(JSON.parse(JSON.stringify(received)), { ...order, items: [] })
  })

  await t.test('the route gives the same errors as an action', async (t) => {
    for (const payload of [
      '{',
      '{}',
      JSON.stringify({ ...order, orderNumber: 1, items: [{ sku: ' ', quantity: null }] }),
    ]) {
      const response = await sendRaw(app, 'POST /plain', payload)
      t.strictSame(answerOf(response), answerOf(await sendRaw(app, 'POST /orders', payload)), payload)
      assertDocumented(t, app, 'POST /plain', response)
    }
  })

  await t.test('it takes only JSON, and its document promises no more', async (t) => {
    t.strictSame(Object.keys(app.openapi().paths['/text'].post.requestBody.content), ['application/json'])
    t.equal((await sendRaw(app, 'POST /text', 'a', { 'content-type': 'text/plain' })).statusCode, 415)
  })

  await t.test('a query is parsed strictly', async (t) => {
    t.strictSame((await send(app, 'GET /lines?sku=A&quantity=2')).json(), { sku: 'A', quantity: 2 })
    t.strictSame(errorsOf(await send(app, 'GET /lines?sku=A&quantity=0x10')), [
      'quantity must be of type integer',
    ])
  })

  await t.test("the host's error handler keeps its own routes", async (t) => {
    t.strictSame(answerOf(await send(app, 'GET /boom')), [418, { host: true }])
  })
})
