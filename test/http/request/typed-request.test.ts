import formbody from '@fastify/formbody'
import type { FastifyRequest } from 'fastify'
import t from 'tap'
import { Email, Get, type int } from 'fastify-phalcon-openapi'
import { bothWays, startWatched } from '../../harness/both-ways.js'
import { bodySchemaOf, type Json, operationOf, refTo } from '../../harness/document.js'
import { answerOf, errorsOf, send, sendRaw } from '../../harness/send.js'
import { startApp } from '../../harness/start-app.js'

export class NewMember {
  @Email() email!: string
  age?: int
}

/** @minLength 2 */
type Nick = string
interface Route {
  Params: { id: int }
  Querystring: { notify?: boolean }
  Headers: { 'X-Version': int }
  Body: Nick[]
}
interface SignedIn extends FastifyRequest<Route> {
  locale?: string
}

export class MemberController {
  createAction(request: FastifyRequest<{ Body: NewMember }>) {
    return { body: request.body, isInstance: request.body instanceof NewMember }
  }
  updateAction({ params, query, headers, body }: SignedIn) {
    return { id: params.id, notify: query.notify, version: headers['x-version'], host: headers.host, body }
  }
  getAction(
    id: int,
    request: FastifyRequest<{ Params: { id: string }; Querystring: { a?: int } }> & { locale?: string },
  ) {
    return { id, a: request.query.a }
  }
  bothAction(body: NewMember, _request: FastifyRequest<{ Body: NewMember }>) {
    return body
  }
  noteAction(request: FastifyRequest<{ Body: string }>) {
    return { note: request.body }
  }
  listAction(request: FastifyRequest<{ Querystring: Record<string, string> }>) {
    return { ...request.query }
  }
  anyAction(request: FastifyRequest<{ Body: unknown; Reply: string }>) {
    return { body: request.body }
  }
}

const ada = { email: 'ada@example.com' }

t.test("a FastifyRequest's type arguments are parameters", (t) =>
  bothWays(t, { controllers: [MemberController], strict: true }, async (t, app) => {
    t.strictSame(errorsOf(await send(app, 'POST /members', { email: 5 })), ['email must be of type string'])
    t.strictSame((await send(app, 'POST /members', { ...ada, admin: true })).json(), {
      body: ada,
      isInstance: true,
    })
    t.strictSame((await send(app, 'PUT /members/1?notify=1', ['ab'], { 'x-version': '2' })).json(), {
      id: 1,
      notify: true,
      version: 2,
      host: 'localhost:80',
      body: ['ab'],
    })
    t.strictSame(errorsOf(await send(app, 'PUT /members/1?notify=x', ['a'])), [
      '[0] must be at least 2 characters',
      'notify must be of type boolean',
      'X-Version is required',
    ])
    t.equal((await send(app, 'PUT /members/x', ['a'])).statusCode, 404)
    t.strictSame((await app.inject('/members/1?a=2')).json(), { id: 1, a: 2 }, 'a parameter decides')
    t.strictSame((await send(app, 'POST /members/both', ada)).json(), ada)
    t.strictSame((await app.inject('/members?a=1&b=2')).json(), { a: '1', b: '2' })

    const text = { 'content-type': 'text/plain' }
    t.strictSame((await sendRaw(app, 'POST /members/note', 'hi', text)).json(), { note: 'hi' })
    t.strictSame((await sendRaw(app, 'POST /members/any', 'hi', text)).json(), { body: 'hi' })
    t.match(answerOf(await sendRaw(app, 'POST /members', 'hi', text)), [
      415,
      { message: 'expected application/json' },
    ])

    const document = app.openapi()
    t.strictSame(bodySchemaOf(document, 'POST /members'), refTo('NewMember'))
    t.strictSame(
      operationOf(document, 'PUT /members/{id}').parameters.map(
        (each: Json) => `${each.in} ${each.name} ${each.schema.type}`,
      ),
      ['path id integer', 'query notify boolean', 'header X-Version integer'],
    )
    t.equal(operationOf(document, 'POST /members/any').requestBody, undefined)
  }),
)

t.test("such a body still comes from the app's own parsers", async (t) => {
  const seen: string[] = []
  const app = await startApp(
    t,
    { controllers: [MemberController] },
    {
      async before(host) {
        await host.register(formbody)
        host.addContentTypeParser<string>(
          'application/json',
          { parseAs: 'string' },
          (_request, json, done) => {
            seen.push(json)
            done(null, JSON.parse(json))
          },
        )
      },
    },
  )
  const post = (fields: string) =>
    sendRaw(app, 'POST /members', fields, { 'content-type': 'application/x-www-form-urlencoded' })
  t.strictSame((await post('email=ada@example.com&age=36')).json().body, { ...ada, age: 36 })
  t.strictSame(errorsOf(await post('email=ada')), ['email must be a valid email address'])
  t.strictSame(errorsOf(await send(app, 'POST /members', {})), ['email is required'])
  t.strictSame(seen, ['{}'])
})

export class LegacyController {
  createAction(request: FastifyRequest<{ Body: { at: Map<string, int> }; Querystring: { a: int } }>) {
    return { a: request.query.a }
  }
  listAction(_request: FastifyRequest<{ Body: NewMember; Querystring: { a: { b: File } } }>) {}
  @Get('/one') getAction(_request: FastifyRequest<{ Params: { id: int } }>) {}
  mixAction(_name: string, _request: FastifyRequest<{ Body: NewMember }>) {}
  hookAction(request: FastifyRequest<{ Body: Buffer }>) {
    return request.body.length
  }
}

t.test('a type argument that cannot be honoured is a warning', async (t) => {
  const { app, warnings } = await startWatched(
    t,
    { controllers: [LegacyController] },
    {
      before: (host) =>
        void host.addContentTypeParser('image/png', { parseAs: 'buffer' }, (_request, bytes, done) =>
          done(null, bytes),
        ),
    },
  )
  t.match(
    warnings,
    [
      /createAction.* the Body of its FastifyRequest is neither checked nor documented: .*Map/,
      /listAction: the Body .* a GET has no body/,
      /listAction: the Querystring .* cannot be read from a query string/,
      /getAction: the Params .* no placeholder \{id\}/,
      /mixAction: the Body .* the parameters declare another body/,
      /hookAction: the Body .* bytes come from a parser/,
    ].map((text) => ({ code: 'FST_PHALCON_UNREAD_PARAMETER', text })),
  )
  t.strictSame((await send(app, 'POST /legacies?a=1', {})).json(), { a: 1 }, 'the other arguments still hold')
  t.equal((await sendRaw(app, 'POST /legacies/hook', 'abc', { 'content-type': 'image/png' })).json(), 3)
})
