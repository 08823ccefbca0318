import type { FastifyReply } from 'fastify'
import { ApiController, type int, Min } from 'fastify-phalcon-openapi'
import t from 'tap'
import { assertDocumented, documentAccepts } from '../../harness/contract.js'
import { answerOf, errorsOf, send } from '../../harness/send.js'
import { startApp } from '../../harness/start-app.js'

export class Cat {
  readonly kind = 'cat'
  @Min(1) lives: int = 9
}
export class Dog {
  readonly kind = 'dog'
}

export class PetController extends ApiController {
  createAction(body: Cat | Dog) {
    return { made: body.constructor.name }
  }
  getAction(name: string) {
    return { name }
  }
  updateAction(id: int, _body: Dog) {
    if (id > 1) return null
  }
  adoptAction(body?: Dog) {
    return { sent: body !== undefined }
  }
  getPingAction() {
    return 'pong'
  }
  getSheetAction(reply: FastifyReply) {
    reply.type('text/csv')
    return 'a,b'
  }
  async getHomeAction(reply: FastifyReply, away = false) {
    if (away) reply.redirect('/pets/away')
  }
  getEchoAction(reply: FastifyReply) {
    setTimeout(() => reply.send('late'), 1)
  }
}

const app = await startApp(t, { controllers: [PetController] })

t.test('a tag with a default still decides a union, and must be sent', async (t) => {
  t.strictSame(answerOf(await send(app, 'POST /pets', { kind: 'dog', lives: 0 })), [201, { made: Dog.name }])
  t.strictSame(errorsOf(await send(app, 'POST /pets', { kind: 'cat', lives: 0 })), [
    'lives must be at least 1',
  ])
  t.strictSame(errorsOf(await send(app, 'POST /pets', {})), ['kind is required'])
  t.notOk(documentAccepts(app, 'POST /pets', {}))
  t.ok(documentAccepts(app, 'POST /pets', { kind: 'cat' }))
})

t.test("JSON's null is not a missing body", async (t) => {
  t.strictSame(answerOf(await send(app, 'POST /pets/adopt')), [200, { sent: false }])
  t.strictSame(errorsOf(await send(app, 'POST /pets/adopt', null)), ['body must not be null'])
  t.strictSame(errorsOf(await send(app, 'POST /pets')), ['body is required'])
})

t.test('an empty path value names nothing', async (t) => {
  t.strictSame(answerOf(await send(app, 'GET /pets/')), [
    404,
    { code: 404, message: 'Not Found: name is required' },
  ])
})

t.test('null is a 404 in an action that otherwise returns nothing', async (t) => {
  t.strictSame(answerOf(await send(app, 'PUT /pets/1', {})), [200, undefined])
  t.equal((await send(app, 'PUT /pets/2', {})).statusCode, 404)
})

t.test('a returned literal is documented as its type', async (t) => {
  t.match(app.openapi().paths['/pets/ping'].get.responses[200].content['application/json'], {
    schema: { type: 'string', enum: undefined },
  })
})

t.test('each way of answering through the reply is documented', async (t) => {
  const cases = [
    ['/pets/sheet', 200, 'a,b'],
    ['/pets/home', 200, ''],
    ['/pets/home?away=1', 302, ''],
    ['/pets/echo', 200, 'late'],
  ] as const
  for (const [url, status, body] of cases) {
    const response = await send(app, `GET ${url}`)
    t.strictSame([response.statusCode, response.body], [status, body], url)
    assertDocumented(t, app, `GET ${url.split('?')[0]}`, response)
  }
})
