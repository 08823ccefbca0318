import t from 'tap'
import byDefault, { ApiController, phalconStyleOpenApi, type int } from 'fastify-phalcon-openapi'
import { routesOf } from '../harness/document.js'
import { answerOf, errorsOf, send } from '../harness/send.js'
import { newApp, startApp, startUpError } from '../harness/start-app.js'

export class Author {
  name!: string
}

export class NewNote {
  text!: string
  authors?: Author[]
  labels?: Record<string, string>
}

export class NoteController extends ApiController {
  getAction(id: int) {
    return { id }
  }

  createAction(body: NewNote) {
    return { keys: Object.keys(body) }
  }
}

const controllers = [NoteController]

t.test('the plugin is also the default export', async (t) => {
  t.equal(byDefault, phalconStyleOpenApi)
})

t.test('title, version, description, servers and security reach the document', async (t) => {
  const info = { title: 'Notes', version: '2.1.0', description: 'Keeps *notes*.' }
  const servers = [{ url: 'https://api.example.com', description: 'Production' }]
  const security = { bearerAuth: { type: 'http', scheme: 'bearer', bearerFormat: 'JWT' } }
  const document = (await startApp(t, { ...info, servers, security, controllers })).openapi()
  t.strictSame(document.info, info)
  t.strictSame(document.servers, servers)
  t.strictSame(document.components.securitySchemes, security)
})

t.test('an app without controllers starts, with an empty document', async (t) => {
  t.strictSame(routesOf((await startApp(t, {})).openapi()), [])
})

t.test('an option set to undefined counts as absent', async (t) => {
  const app = await startApp(t, { controllers, prefix: undefined, docs: undefined, maxPageSize: undefined })
  t.equal((await send(app, 'GET /notes/1')).statusCode, 200)
})

t.test('prefix goes before controller routes, once, and not before the docs', async (t) => {
  const app = await startApp(t, { controllers, prefix: '/v1' })
  t.strictSame(answerOf(await send(app, 'GET /v1/notes/1')), [200, { id: 1 }])
  t.equal((await send(app, 'GET /notes/1')).statusCode, 404)
  t.equal((await send(app, 'GET /api/openapi.json')).statusCode, 200)
  t.strictSame(routesOf(app.openapi()), ['GET /v1/notes/{id}', 'POST /v1/notes'])
})

t.test('unknown fields are dropped by default', async (t) => {
  const app = await startApp(t, { controllers })
  t.strictSame((await send(app, 'POST /notes', { text: 'a', admin: true })).json(), { keys: ['text'] })
})

t.test("unknownFields: 'reject' names each unknown field", async (t) => {
  const app = await startApp(t, { controllers, unknownFields: 'reject' })
  const cases: [string, object, string[]][] = [
    ['at the top', { admin: true }, ['admin is not allowed']],
    ['in a nested item', { authors: [{ name: 'Kim', age: 3 }] }, ['authors[0].age is not allowed']],
    ['but a record takes any key', { labels: { any: 'thing' } }, []],
  ]
  for (const [title, extra, errors] of cases) {
    t.strictSame(errorsOf(await send(app, 'POST /notes', { text: 'a', ...extra })), errors, title)
  }
})

const wrongOptions: [name: string, options: object][] = [
  ['title', { title: undefined }],
  ['title', { title: 5 }],
  ['version', { version: undefined }],
  ['version', { version: 1 }],
  ['description', { description: {} }],
  ['servers', { servers: 'https://api.example.com' }],
  ['security', { security: ['bearerAuth'] }],
  ['controllers', { controllers: 5 }],
  ['controllers', { controllers: [undefined] }],
  ['controllers', { controllers: [new NoteController()] }],
  ['controllers', { controllers: new URL('./no-such-folder/', import.meta.url) }],
  ['models', { models: [{}] }],
  ['dtos', { dtos: ['NewNote'] }],
  ['maxPageSize', { maxPageSize: 0 }],
  ['maxPageSize', { maxPageSize: 1.5 }],
  ['maxPageSize', { maxPageSize: '50' }],
  ['prefix', { prefix: 1 }],
  ['authenticate', { security: { key: { type: 'http', scheme: 'bearer' } }, authenticate: { key: true } }],
  ['createController', { createController: 'container' }],
  ['docs', { docs: 'yes' }],
  ['path', { docs: { path: 5 } }],
  ['specpath', { docs: { specpath: '/spec.json' } }],
  ['unknownFields', { unknownFields: 'keep' }],
  ['errorFormat', { errorFormat: 'rfc' }],
  ['tsconfig', { tsconfig: 5 }],
  ['controler', { controler: controllers }],
  ['modelNamespace', { modelNamespace: 'App\\Models' }],
]

t.test('a wrong or unknown option stops start-up and is named', async (t) => {
  for (const [name, options] of wrongOptions) {
    const { code, message } = await startUpError(t, options)
    t.match({ code, message }, { code: 'FST_PHALCON_INVALID_OPTION', message: name }, JSON.stringify(options))
  }
})

t.test('the document is refused until the app is ready', async (t) => {
  const error = await startUpError(t, { controllers }, { after: (app) => app.openapi() })
  t.equal(error.code, 'FST_PHALCON_NOT_READY')
})

t.test('a second registration in one scope stops start-up', async (t) => {
  const after = (app) => app.register(phalconStyleOpenApi, { title: 'Again', version: '1' })
  t.equal((await startUpError(t, { controllers }, { after })).code, 'FST_PHALCON_ALREADY_REGISTERED')
})

t.test('one registration at the root and another in a scope are told that both need a scope', async (t) => {
  const inScope = (app, prefix: string) =>
    app.register(
      (scope) => scope.register(phalconStyleOpenApi, { title: prefix, version: '1', controllers }),
      { prefix },
    )
  const error = await startUpError(t, { controllers }, { after: (app) => inScope(app, '/v2') })
  t.match(error, {
    code: 'FST_PHALCON_ALREADY_REGISTERED',
    message: /give both registrations a scope of their own/,
  })

  const app = newApp(t)
  for (const prefix of ['/v1', '/v2']) await inScope(app, prefix)
  for (const prefix of ['/v1', '/v2'])
    t.equal(
      (await app.inject(`${prefix}/api/openapi.json`)).json().info.title,
      prefix,
      'and that advice works',
    )
})
