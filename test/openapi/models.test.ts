// oxlint-disable no-unused-vars -- empty actions are the subject
import t from 'tap'
import { ApiController, ApiResponse, type int } from 'fastify-phalcon-openapi'
import {
  bodySchemaOf,
  fieldsOf,
  operationOf,
  refTo,
  responseSchemaOf,
  statusesOf,
} from '../harness/document.js'
import { answerOf, send } from '../harness/send.js'
import { startApp } from '../harness/start-app.js'
import { User } from './fixtures/models/user.js'

const row = { id: 1, name: 'Kim', role: 'member', seen: null }

export class CreateUserRequest {
  name!: string
}

export class UserController extends ApiController {
  listAction(page: int = 1, limit: int = 20) {}
  createAction(body: CreateUserRequest) {}
  getAction(id: int) {}
  deleteAction(id: int) {}

  updateAction(id: int, body: User): any {
    return { ...row, id, passwordHash: 'hash' }
  }
  patchAction(id: int) {
    return { patched: id }
  }
  getAvatarAction() {}
  getPageAction() {
    return User.paginate()
  }
  @ApiResponse(200, User) getCurrentAction(): unknown {
    return row
  }
}

export class TeamController {
  listAction() {}
}

const controllers = [UserController, TeamController]

for (const [kind, models] of Object.entries({
  classes: [User],
  'a folder': new URL('./fixtures/models/', import.meta.url),
})) {
  t.test(`with models as ${kind}, empty actions are documented from the model`, async (t) => {
    const app = await startApp(t, { controllers, models })
    const actions: [route: string, operationId: string, statuses: string[], schema?: object][] = [
      ['GET /users', 'listUsers', ['200', '422', 'default'], { type: 'array', items: refTo('User') }],
      ['POST /users', 'createUser', ['201', '422', 'default'], refTo('User')],
      ['GET /users/{id}', 'getUser', ['200', '404', 'default'], refTo('User')],
      ['DELETE /users/{id}', 'deleteUser', ['204', '404', 'default']],
    ]
    for (const [route, operationId, statuses, schema] of actions) {
      const success = Number(statuses[0])
      t.hasStrict(operationOf(app.openapi(), route), { operationId, tags: ['Users'] }, route)
      t.strictSame(statusesOf(app.openapi(), route), statuses)
      t.strictSame(responseSchemaOf(app.openapi(), route, success), schema)
      const body = success === 201 ? { name: 'Kim' } : undefined
      t.equal(
        (await send(app, route.replace('{id}', '1'), body)).statusCode,
        success,
        'and still just succeeds',
      )
    }
  })
}

t.test('a model in the document, with no database', async (t) => {
  const app = await startApp(t, { controllers, models: [User] })
  const document = app.openapi()
  const { User: output, UserInput: input } = document.components.schemas

  await t.test('table metadata gives the schema', async (t) => {
    t.strictSame(Object.keys(output.properties), ['id', 'name', 'role', 'seen'])
    t.hasStrict(output.properties, {
      id: { type: 'integer', readOnly: true },
      name: { type: 'string', maxLength: 40 },
      role: { enum: ['member', 'admin'] },
      seen: { type: ['string', 'null'], format: 'date-time' },
    })
  })

  await t.test('a body is the insert schema', async (t) => {
    t.strictSame(bodySchemaOf(document, 'PUT /users/{id}'), refTo('UserInput'))
    t.strictSame(Object.keys(input.properties), ['name', 'role', 'seen'])
    t.strictSame(input.required, ['name'])
    t.equal(input.properties.role.default, 'member')
  })

  await t.test('a page and @ApiResponse refer to the one component', async (t) => {
    t.strictSame(responseSchemaOf(document, 'GET /users/page'), refTo('PageOfUser'))
    t.strictSame(document.components.schemas.PageOfUser.properties.data.items, refTo('User'))
    t.strictSame(responseSchemaOf(document, 'GET /users/current'), refTo('User'))
  })

  await t.test('an action that returns any is filtered by the model', async (t) => {
    t.strictSame(answerOf(await send(app, 'PUT /users/1', { name: 'Kim' })), [200, row])
  })

  await t.test("the model stands in only for its own controller's plain, untyped actions", async (t) => {
    t.strictSame(fieldsOf(document, responseSchemaOf(document, 'PATCH /users/{id}')), ['patched'])
    t.equal(responseSchemaOf(document, 'GET /users/avatar'), undefined)
    t.equal(responseSchemaOf(document, 'GET /teams'), undefined)
  })
})

t.test('without the option, an empty action has no schema', async (t) => {
  const app = await startApp(t, { controllers })
  t.equal(responseSchemaOf(app.openapi(), 'GET /users/{id}'), undefined)
})
