import type { FastifyReply, FastifyRequest } from 'fastify'
import t from 'tap'
import {
  ApiController,
  Delete,
  Get,
  Min,
  Patch,
  Post,
  Put,
  RouteOptions,
  RoutePrefix,
  type int,
} from 'fastify-phalcon-openapi'
import { bodySchemaOf, fieldsOf, operationOf, parametersOf } from '../harness/document.js'
import { answerOf, errorsOf, send } from '../harness/send.js'
import { startApp, startUpError } from '../harness/start-app.js'

export class Filter {
  @Min(1) minPages: int = 1
  author?: string
}

export class BookController extends ApiController {
  listAction(filter: Filter) {
    return { ...filter, instance: filter instanceof Filter }
  }
  getAction(isbn: string, full: boolean = false) {
    return { isbn, full }
  }
  updateAction(isbn: string, body: { title: string }, notify: boolean = false) {
    return { isbn, title: body.title, notify }
  }
  patchAction(isbn: string, title: string) {
    return { isbn, title }
  }
  getReviewsAction(stars: int) {
    return { stars }
  }
  loginAction(email: string, password: string, roles: string[] = []) {
    return { email, password, roles }
  }
  lendAction(days: int, id: int) {
    return { days, id }
  }

  stampAction(request: FastifyRequest, id: int, reply: FastifyReply) {
    reply.header('x-stamp', 'done')
    return { id, method: request.method as string }
  }

  @Delete('/old') purgeAction(filter: Filter) {
    return this.json({ ...filter }, 200)
  }
  @Get() searchAction(q: string) {
    return { q }
  }
  @Put('/{isbn}/pages/{page}') replaceAction(page: int, isbn: string, text: string) {
    return { isbn, page, text }
  }
  @Patch() touchAction(id: int) {
    return { id }
  }
  @Post('/query') listMatchesAction(body: Filter) {
    return { ...body }
  }

  @RouteOptions({
    bodyLimit: 32,
    config: { audit: 'on' },
    onSend: async (_, reply) => void reply.header('x-hook', 'ran'),
  })
  noteAction(text: string) {
    return { text, audit: String((this.request.routeOptions.config as { audit?: string }).audit) }
  }
}

@RoutePrefix('/users/{userId}/orders')
export class OrderController extends ApiController {
  listAction(userId: int) {
    return { userId }
  }
  getAction(userId: int, orderNo: string) {
    return { userId, orderNo }
  }
  getOwnerAction() {
    return { owner: (this.request.params as { userId: string }).userId }
  }
}

export class TwinController {
  @Get('/{id}') oneAction(id: int) {
    return { id }
  }
  @Get('/{key}') otherAction(key: string) {
    return { key }
  }
}

type Case = [title: string, request: string, body: unknown, received: object]

const bindings: Case[] = [
  [
    'the first scalar of get is the path parameter, whatever its name',
    'GET /books/0-19?full=true',
    undefined,
    { isbn: '0-19', full: true },
  ],
  ['a path value is decoded', 'GET /books/a%20b%2Fc', undefined, { isbn: 'a b/c', full: false }],
  [
    'scalars beside an object body are query parameters',
    'PUT /books/x?notify=1',
    { title: 'T', notify: false },
    { isbn: 'x', title: 'T', notify: true },
  ],
  [
    'scalars of a PATCH with no object are body fields',
    'PATCH /books/x',
    { title: 'T', isbn: 'y' },
    { isbn: 'x', title: 'T' },
  ],
  [
    'in a verb-and-noun action only id is a path parameter',
    'GET /books/reviews?stars=5',
    undefined,
    { stars: 5 },
  ],
  [
    'scalars of a POST with no object are body fields',
    'POST /books/login',
    { email: 'e', password: 'p' },
    { email: 'e', password: 'p', roles: [] },
  ],
  ['id is the path parameter wherever it stands', 'POST /books/4/lend', { days: 14 }, { days: 14, id: 4 }],
  [
    'an object on GET is made from the query',
    'GET /books?author=Kim',
    undefined,
    { minPages: 1, author: 'Kim', instance: true },
  ],
  ['an object on DELETE is made from the query', 'DELETE /books/old?minPages=3', undefined, { minPages: 3 }],
  ['request and reply are passed in', 'POST /books/4/stamp', undefined, { id: 4, method: 'POST' }],
  ['@Get() sets the verb and keeps the path', 'GET /books/search?q=sea', undefined, { q: 'sea' }],
  ['@Patch() sets the verb and keeps the path', 'PATCH /books/4/touch', undefined, { id: 4 }],
  ['@Post(path) replaces the verb of the convention', 'POST /books/query', { minPages: 2 }, { minPages: 2 }],
  [
    'placeholders bind by name, not by position',
    'PUT /books/x/pages/3',
    { text: 'T' },
    { isbn: 'x', page: 3, text: 'T' },
  ],
  ['a query value cannot replace a placeholder', 'GET /users/1/orders?userId=2', undefined, { userId: 1 }],
  [
    'the first scalar left after the placeholders joins the path',
    'GET /users/1/orders/A-7',
    undefined,
    { userId: 1, orderNo: 'A-7' },
  ],
  [
    'an unbound placeholder stays text in request.params',
    'GET /users/007/orders/owner',
    undefined,
    { owner: '007' },
  ],
]

t.test('parameters', async (t) => {
  const app = await startApp(t, { controllers: [BookController, OrderController] })
  const document = app.openapi()

  await t.test('each value comes from its place', async (t) => {
    for (const [title, request, body, received] of bindings) {
      t.strictSame(answerOf(await send(app, request, body)), [200, received], title)
    }
  })

  await t.test('the document gives the same places', async (t) => {
    const places: [route: string, path: string[], query: string[], body?: string[]][] = [
      ['GET /books', [], ['minPages', 'author']],
      ['GET /books/{isbn}', ['isbn'], ['full']],
      ['PUT /books/{isbn}', ['isbn'], ['notify'], ['title']],
      ['POST /books/login', [], [], ['email', 'password', 'roles']],
      ['POST /books/{id}/stamp', ['id'], []],
      ['DELETE /books/old', [], ['minPages', 'author']],
      ['GET /users/{userId}/orders/{orderNo}', ['userId', 'orderNo'], []],
      ['GET /users/{userId}/orders/owner', ['userId'], []],
    ]
    for (const [route, path, query, body] of places) {
      const namesIn = (place) => Object.keys(parametersOf(document, route, place))
      const schema = bodySchemaOf(document, route)
      t.strictSame(
        [namesIn('path'), namesIn('query'), schema && fieldsOf(document, schema)],
        [path, query, body],
        route,
      )
    }
    t.hasStrict(parametersOf(document, 'GET /books/{isbn}', 'path').isbn, {
      required: true,
      schema: { type: 'string' },
    })
    t.equal(parametersOf(document, 'GET /books/search', 'query').q.required, true)
    t.equal(operationOf(document, 'POST /books/login').requestBody.required, true)
  })

  await t.test('a password is not taken from the URL', async (t) => {
    const response = await send(app, 'POST /books/login?password=p', { email: 'e' })
    t.strictSame(errorsOf(response), ['password is required'])
  })

  await t.test('the fields of a query object keep their attributes', async (t) => {
    t.strictSame(errorsOf(await send(app, 'GET /books?minPages=0')), ['minPages must be at least 1'])
    const { minPages } = parametersOf(document, 'GET /books', 'query')
    t.hasStrict(minPages.schema, { type: 'integer', minimum: 1, default: 1 })
    t.notOk(minPages.required)
  })

  await t.test('a header set on the injected reply is sent', async (t) => {
    t.equal((await send(app, 'POST /books/4/stamp')).headers['x-stamp'], 'done')
  })

  await t.test('@RoutePrefix replaces the base path', async (t) => {
    t.equal((await send(app, 'GET /orders?userId=1')).statusCode, 404)
  })

  await t.test('@RouteOptions reaches Fastify', async (t) => {
    const response = await send(app, 'POST /books/note', { text: 'short' })
    t.strictSame(response.json(), { text: 'short', audit: 'on' })
    t.equal(response.headers['x-hook'], 'ran')
    t.equal((await send(app, 'POST /books/note', { text: 'x'.repeat(40) })).statusCode, 413)
  })
})

t.test('paths that differ only in the name of a placeholder are one route', async (t) => {
  const { code, message } = await startUpError(t, { controllers: [TwinController] })
  t.equal(code, 'FST_PHALCON_DUPLICATE_ROUTE')
  for (const action of ['oneAction', 'otherAction']) t.match(message, action)
})
