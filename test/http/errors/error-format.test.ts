import { type ApiError, ApiController, ApiSecurity, HttpError, type int } from 'fastify-phalcon-openapi'
import { RecordNotSavedError } from 'fastify-phalcon-openapi/model'
import { Message } from 'fastify-phalcon-openapi/validation'
import t from 'tap'
import { captureLog } from '../../harness/capture-log.js'
import { assertDocumented } from '../../harness/contract.js'
import { refTo, responseSchemaOf, statusesOf } from '../../harness/document.js'
import { answerOf, send, sendRaw } from '../../harness/send.js'
import { startApp } from '../../harness/start-app.js'

export class Fault {
  status: int
  reasons: string[]
  more?: unknown
  private readonly source: ApiError

  constructor(error: ApiError) {
    if (error.message === 'Explode') throw new Error('The class failed')
    this.source = error
    this.status = this.source.status
    this.reasons = [error.message, ...error.issues.map(({ path }) => path.join('.'))]
    this.more = error.details
  }
}

export class Member {
  email!: string
  tags?: string[]
}

export class MemberController extends ApiController {
  getAction(id: int) {
    return id === 1 ? { id } : null
  }
  createAction(_body: { user: Member }) {
    throw new RecordNotSavedError([
      new Message('email is taken', 'email'),
      new Message('slug is taken', 'slug'),
    ])
  }
  @ApiSecurity('key') auditAction() {}
  banAction() {
    const account = { name: 'Kim', hash: 'hunter2' }
    return this.error(409, 'Banned', account as { name: string })
  }
  refuseAction() {
    throw new HttpError(422, 'No')
  }
  failAction() {
    throw new Error('hunter2')
  }
  explodeAction() {
    throw new HttpError(400, 'Explode')
  }
}

const options = {
  controllers: [MemberController],
  security: { key: { type: 'apiKey', in: 'header', name: 'x-key' } },
  authenticate: { key: () => null },
}
const user = { email: 'kim@example.com' }

t.test('errorFormat as a class', async (t) => {
  const log = captureLog()
  const app = await startApp(
    t,
    { ...options, errorFormat: Fault, strict: true },
    {
      server: { ...log.server, bodyLimit: 100 },
      after: async (app) =>
        void app.post('/plain', { schema: { body: await app.schemaOf(Member) } }, () => ''),
    },
  )
  const cases: [route: string, status: number, reasons: unknown[], payload?: string, type?: string][] = [
    ['POST /members', 400, ['Invalid JSON body'], '{'],
    ['POST /members/audit', 401, ['Unauthorized']],
    ['GET /members/{id}', 404, ['Not Found']],
    ['POST /members', 413, [/too large/], JSON.stringify('x'.repeat(200))],
    ['POST /members', 415, [/application\/json/], '<a/>', 'text/xml'],
    ['POST /members', 422, ['Validation failed', 'user.email', 'user.tags.0'], '{"user":{"tags":[1]}}'],
    ['POST /members', 422, ['Validation failed', 'user.email', ''], JSON.stringify({ user })],
    ['POST /plain', 422, ['Validation failed', 'email'], '{}'],
    ['POST /members/fail', 500, ['Internal Server Error']],
  ]
  for (const [route, status, reasons, payload, type] of cases) {
    const response = await sendRaw(
      app,
      route.replace('{id}', '2'),
      payload,
      type ? { 'content-type': type } : {},
    )
    t.match(answerOf(response), [status, { status, reasons }], `${status} of ${route}`)
    t.strictSame(Object.keys(response.json()), ['status', 'reasons'])
    assertDocumented(t, app, route, response)
  }
  t.strictSame(
    (await send(app, 'POST /members/ban')).json().more,
    { name: 'Kim' },
    'it gets filtered details',
  )
  for (const status of [422, 'default'] as const)
    t.strictSame(responseSchemaOf(app.openapi(), 'POST /members', status), refTo('Fault'))
  t.notMatch(JSON.stringify(app.openapi()), 'ErrorResponse')

  log.clear()
  const exploded = await send(app, 'POST /members/explode')
  t.strictSame(answerOf(exploded), [500, { code: 500, message: 'Internal Server Error' }])
  t.match(log.lines('error'), [/The class failed/])
})

t.test('validationStatus replaces 422', async (t) => {
  const app = await startApp(t, { ...options, validationStatus: 400 })
  t.strictSame(statusesOf(app.openapi(), 'POST /members'), ['201', '400', 'default'])
  t.strictSame(responseSchemaOf(app.openapi(), 'POST /members', 400), refTo('ValidationErrorResponse'))
  for (const payload of ['{}', '{', '{"__proto__":1}', JSON.stringify({ user })]) {
    const response = await sendRaw(app, 'POST /members', payload)
    t.match(answerOf(response), [400, { code: 400, errors: [String] }], payload)
    assertDocumented(t, app, 'POST /members', response)
  }
  const own = await send(app, 'POST /members/refuse')
  t.equal(own.statusCode, 422, "the app's own 422 stays")
  assertDocumented(t, app, 'POST /members/refuse', own)
})

t.test("a record's messages point to where the body has their field, or else to its root", async (t) => {
  const app = await startApp(t, { ...options, errorFormat: 'problem' })
  t.strictSame((await send(app, 'POST /members', { user })).json().errors, [
    { pointer: '#/user/email', detail: 'email is taken' },
    { pointer: '#', detail: 'slug is taken' },
  ])
})
