import sensible, { httpErrors } from '@fastify/sensible'
import type { FastifyInstance, FastifyReply } from 'fastify'
import { HttpError, RouteOptions } from 'fastify-phalcon-openapi'
import t from 'tap'
import { captureLog } from '../../harness/capture-log.js'
import { operationOf, responseSchemaOf } from '../../harness/document.js'
import { answerOf, send } from '../../harness/send.js'
import { startApp } from '../../harness/start-app.js'

let thrown: unknown

export class Absent extends Error {}
export class AbsentUser extends Absent {}
export class Expired extends AbsentUser {}
export class Outage extends Error {}
export class Broken extends Error {}

export class Note {
  text!: string
}

export class FaultController {
  failAction() {
    throw thrown
  }
  refuseAction(reply: FastifyReply) {
    reply.code(403)
    throw thrown
  }
  async sendAction(reply: FastifyReply) {
    return reply.code(404).send(new Error('No such page'))
  }
  contradictAction(reply: FastifyReply): Note {
    reply.code(404)
    return { text: 5 as never }
  }
  @RouteOptions({ errorHandler: (_error, _request, reply) => reply.code(418).send({ own: true }) })
  brewAction(_note: Note) {}
}

const errors = [
  [Absent, 404],
  [Expired, 410],
  [Outage, 503],
  [Broken, 500],
]
const options = { controllers: [FaultController], errors }
const having = (fields: object) => Object.assign(new Error('hunter2'), fields)

t.test('an error keeps the status that Fastify or the errors option gives it', async (t) => {
  const log = captureLog()
  const app = await startApp(t, options, { server: log.server, before: (app) => app.register(sensible) })
  const cases: [title: string, error: unknown, status: number, message: string][] = [
    ['a mapped class', new Absent('No order'), 404, 'No order'],
    ['its subclass', new AbsentUser('No user'), 404, 'No user'],
    ['the nearest mapping', new Expired('Too old'), 410, 'Too old'],
    ['no message', new Absent(), 404, 'Not Found'],
    ['a mapped 5xx', new Outage('hunter2'), 503, 'Service Unavailable'],
    ['status', having({ status: 401 }), 401, 'hunter2'],
    ['statusCode before status', having({ statusCode: 409, status: 401 }), 409, 'hunter2'],
    ['a 5xx statusCode', having({ statusCode: 504 }), 504, 'Gateway Timeout'],
    ["sensible's 5xx", httpErrors.badGateway('hunter2'), 502, 'Bad Gateway'],
    ['a status that is none', having({ statusCode: 404.5, status: 700 }), 500, 'Internal Server Error'],
    ['a plain object', { statusCode: 402, message: 'Pay' }, 402, 'Pay'],
    ["an HttpError's 5xx is written for the client", new HttpError(503, 'Back at 6'), 503, 'Back at 6'],
  ]
  for (const [title, error, code, message] of cases) {
    thrown = error
    log.clear()
    t.strictSame(answerOf(await send(app, 'POST /faults/fail')), [code, { code, message }], title)
    t.equal(log.lines('error').length, code >= 500 ? 1 : 0, 'only a 5xx is logged')
  }

  thrown = new Error('Not yours')
  t.strictSame(answerOf(await send(app, 'POST /faults/refuse')), [403, { code: 403, message: 'Not yours' }])
  t.match(answerOf(await send(app, 'POST /faults/send')), [404, { message: 'No such page' }])
  t.equal((await send(app, 'POST /faults/contradict')).statusCode, 500, 'a contradiction is never a 4xx')

  t.strictSame(answerOf(await send(app, 'POST /faults/brew', {})), [418, { own: true }])
  const { responses } = operationOf(app.openapi(), 'POST /faults/brew')
  t.strictSame(
    [responses[422].content, responses.default.content],
    [undefined, undefined],
    'no schema is claimed',
  )
})

t.test('appErrorHandler', async (t) => {
  const seen: unknown[] = []
  const app = await startApp(
    t,
    { ...options, appErrorHandler: true },
    {
      server: captureLog().server,
      before: (app) => app.setErrorHandler(async (error) => ({ incident: seen.push(error) })),
      async after(app) {
        app.post('/plain', { schema: { body: await app.schemaOf(Note) } }, async () => Promise.reject(thrown))
      },
    },
  )

  for (const route of ['POST /faults/fail', 'POST /plain']) {
    for (thrown of [new Error('hunter2'), 'hunter2', having({ statusCode: 500 })]) {
      t.strictSame(answerOf(await send(app, route, { text: '' })), [500, { incident: 1 }], route)
      t.equal(seen.pop(), thrown, 'the handler gets what was thrown')
    }
    t.equal(operationOf(app.openapi(), route).responses.default.content, undefined)
  }
  for (thrown of [new Absent(), new Broken(), new HttpError(500), having({ statusCode: 502 })])
    t.match(
      (await send(app, 'POST /faults/fail')).json(),
      { code: Number },
      'an error with a meaning stays ours',
    )
  t.equal((await send(app, 'POST /plain', {})).json().code, 422)
  t.ok(responseSchemaOf(app.openapi(), 'POST /plain', 422))
  t.strictSame(seen, [])
})

t.test('appErrorHandler without a handler of the app shows no message', async (t) => {
  const app = await startApp(t, { ...options, appErrorHandler: true }, { server: captureLog().server })
  thrown = new Error('hunter2')
  t.strictSame((await send(app, 'POST /faults/fail')).json(), { code: 500, message: 'Internal Server Error' })
})

t.test('nor does it with a handler that comes too late for the routes', async (t) => {
  const after = (app: FastifyInstance) => void app.setErrorHandler(() => ({ isLate: true }))
  const app = await startApp(t, { ...options, appErrorHandler: true }, { server: captureLog().server, after })
  thrown = new Error('hunter2')
  t.strictSame((await send(app, 'POST /faults/fail')).json(), { code: 500, message: 'Internal Server Error' })
})

t.test("a handler is the app's whatever its name", async (t) => {
  const defaultErrorHandler = () => ({ isOwn: true })
  const before = (app: FastifyInstance) => void app.setErrorHandler(defaultErrorHandler)
  const app = await startApp(
    t,
    { ...options, appErrorHandler: true },
    { server: captureLog().server, before },
  )
  thrown = new Error('hunter2')
  t.strictSame((await send(app, 'POST /faults/fail')).json(), { isOwn: true })
})
