import { fileURLToPath } from 'node:url'
import t from 'tap'
import { ApiController, type int } from 'fastify-phalcon-openapi'
import { bodySchemaOf, refTo, responseSchemaOf, routesOf } from '../harness/document.js'
import { answerOf, errorsOf, send } from '../harness/send.js'
import { startApp } from '../harness/start-app.js'
import { BookController } from './fixtures/controllers/book.js'

const arrivals: (() => void)[] = []

/** Resolves once two callers wait. */
function meet() {
  return new Promise<void>((resolve) => {
    if (arrivals.push(resolve) === 2) for (const release of arrivals.splice(0)) release()
  })
}

export class VisitController extends ApiController {
  private visits = 0

  countAction() {
    return { visits: ++this.visits }
  }

  async getAction(id: int) {
    await meet()
    this.reply.header('x-id', id)
    return { url: this.request.url }
  }

  getShopAction() {
    return { shop: this.app.getDecorator<string>('shop') }
  }
}

export class GreetingController extends ApiController {
  constructor(private greeting: string) {
    super()
  }

  listAction() {
    return { greeting: this.greeting, url: this.request.url }
  }
}

export class NovelController extends BookController {
  override listAction(prefix: string = '') {
    return [{ title: `${prefix}Persuasion` }]
  }
}

t.test('a controller is made for each request', async (t) => {
  const app = await startApp(
    t,
    { controllers: [VisitController] },
    { before: (app) => app.decorate('shop', 'Corner') },
  )

  await send(app, 'POST /visits/count')
  t.strictSame(
    (await send(app, 'POST /visits/count')).json(),
    { visits: 1 },
    'no state is left from the last one',
  )

  const overlapping = await Promise.all([send(app, 'GET /visits/1'), send(app, 'GET /visits/2')])
  t.strictSame(
    overlapping.map((response) => [response.json().url, String(response.headers['x-id'])]),
    [
      ['/visits/1', '1'],
      ['/visits/2', '2'],
    ],
    'overlapping requests keep their own request and reply',
  )
  t.strictSame(
    (await send(app, 'GET /visits/shop')).json(),
    { shop: 'Corner' },
    "this.app has the host's decorators",
  )
})

t.test('createController builds the instance from the class and the request', async (t) => {
  const createController = (Class, request) => new Class(request.headers['x-greeting'])
  const app = await startApp(t, { controllers: [GreetingController], createController })
  for (const greeting of ['Hello', 'Hola']) {
    const response = await send(app, 'GET /greetings', undefined, { 'x-greeting': greeting })
    t.strictSame(response.json(), { greeting, url: '/greetings' })
  }
})

t.test('actions of a generic base are routes, typed by the subclass', async (t) => {
  const app = await startApp(t, { controllers: [BookController, NovelController] })
  t.strictSame(answerOf(await send(app, 'GET /books/0')), [200, { title: 'Emma' }])
  t.strictSame(errorsOf(await send(app, 'POST /books', { title: ' ' })), ['title must not be blank'])
  t.strictSame(bodySchemaOf(app.openapi(), 'POST /books'), refTo('Book'))
  t.strictSame(responseSchemaOf(app.openapi(), 'GET /books'), { type: 'array', items: refTo('Book') })
  t.strictSame(
    (await send(app, 'GET /novels?prefix=On+')).json(),
    [{ title: 'On Persuasion' }],
    'an override has its own parameters',
  )
  t.equal((await send(app, 'GET /novels/0')).statusCode, 200, "a grandparent's actions are routes too")
})

const folder = new URL('./fixtures/controllers/', import.meta.url)

for (const [kind, controllers] of Object.entries({ URL: folder, path: fileURLToPath(folder) })) {
  t.test(`a folder's ${kind} loads each concrete *Controller once`, async (t) => {
    const app = await startApp(t, { controllers })
    t.strictSame(routesOf(app.openapi()), [
      'GET /books',
      'GET /books/{id}',
      'POST /books',
      'POST /shelves/ping',
    ])
    t.strictSame(answerOf(await send(app, 'POST /shelves/ping')), [200, { pong: true }])
  })
}
