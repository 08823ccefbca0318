import t from 'tap'
import { ApiSecurity, RouteOptions, RoutePrefix } from 'fastify-phalcon-openapi'
import { assertDocumented } from '../harness/contract.js'
import { bodySchemaOf, operationOf, refTo, responseSchemaOf } from '../harness/document.js'
import { send } from '../harness/send.js'
import { startApp } from '../harness/start-app.js'

export interface OldNote {
  text: string
}
export interface NewNote {
  lines: string[]
}

@RoutePrefix('/notes')
@RouteOptions({ constraints: { version: '1.0.0' } })
export class OldNoteController {
  createAction(body: OldNote) {
    return body
  }
  listAction(owner: string) {
    return [owner]
  }
}

@RoutePrefix('/notes')
@RouteOptions({ constraints: { version: '2.0.0' } })
export class NewNoteController {
  @ApiSecurity('key')
  createAction(body: NewNote) {
    return body
  }
  listAction(owner: string, folder: string) {
    return [owner, folder]
  }
}

t.test('routes that differ by version are one operation', async (t) => {
  const options = {
    controllers: [OldNoteController, NewNoteController],
    security: { key: { type: 'apiKey', in: 'header', name: 'x-key' } },
    authenticate: { key: 'external' },
  }
  const app = await startApp(t, options, {
    after(app) {
      app.get('/ping', async () => 'any')
      app.get('/ping', { constraints: { version: '2.0.0' } }, async () => 'two')
    },
  })
  const document = app.openapi()
  const requiredOf = (route: string) =>
    Object.fromEntries(operationOf(document, route).parameters.map(({ name, required }) => [name, required]))

  t.strictSame(requiredOf('GET /notes'), { owner: true, folder: false, 'Accept-Version': true })
  t.strictSame(requiredOf('GET /ping'), { 'Accept-Version': false })
  t.hasStrict(operationOf(document, 'POST /notes').parameters, [
    { in: 'header', schema: { type: 'string', examples: ['1.0.0', '2.0.0'] } },
  ])
  const either = { anyOf: [refTo('OldNote'), refTo('NewNote')] }
  t.strictSame(bodySchemaOf(document, 'POST /notes'), either)
  t.strictSame(responseSchemaOf(document, 'POST /notes', 201), either)
  t.strictSame(responseSchemaOf(document, 'POST /notes', 422), refTo('ValidationErrorResponse'))
  t.strictSame(operationOf(document, 'POST /notes').security, [{}, { key: [] }])

  for (const [version, body] of Object.entries({ '1.0.0': { text: 'a' }, '2.x': { lines: ['a'] } })) {
    const response = await send(app, 'POST /notes', body, { 'accept-version': version })
    t.strictSame(response.json(), body)
    assertDocumented(t, app, 'POST /notes', response)
  }
})
