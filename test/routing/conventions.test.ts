import t from 'tap'
import { ApiController, type int } from 'fastify-phalcon-openapi'
import { assertDocumented } from '../harness/contract.js'
import { operationOf, routesOf } from '../harness/document.js'
import { send } from '../harness/send.js'
import { startApp, startUpError } from '../harness/start-app.js'

let called: unknown[] = []

function ran(...call: unknown[]) {
  called = call
  return { ok: true }
}

export interface Named {
  name: string
}

export class UserController extends ApiController {
  listAction() {
    return ran('list')
  }
  getAction(id: int) {
    return ran('get', id)
  }
  createAction(body: Named) {
    return ran('create', body.name)
  }
  updateAction(id: int, body: Named) {
    return this.json(ran('update', id, body.name))
  }
  patchAction(id: int, body: Named) {
    return ran('patch', id, body.name)
  }
  deleteAction(id: int) {
    ran('delete', id)
  }
  listOrdersAction(id: int) {
    return ran('listOrders', id)
  }
  createApiKeyAction(id: int, body: Named) {
    return this.json(ran('createApiKey', id, body.name))
  }
  deleteAvatarAction(id: int) {
    ran('deleteAvatar', id)
  }
  getStatsAction() {
    return ran('getStats')
  }
  resetPasswordAction(id: int) {
    return ran('resetPassword', id)
  }
  importAction(body: Named) {
    return ran('import', body.name)
  }
  listenAction() {
    return ran('listen')
  }

  helper() {
    return this.secretAction()
  }
  protected guardedAction() {
    return ran('guarded')
  }
  private secretAction() {
    return ran('secret')
  }
  static sharedAction() {
    return ran('shared')
  }
}

export class OrderItemController {
  indexAction() {
    return ran('index')
  }
}

export class PersonController {
  listAction() {
    return ran('people')
  }
}

export class CategoryController {
  listAction() {
    return ran('categories')
  }
}

export class ClashController {
  listAction() {
    return ran()
  }
  indexAction() {
    return ran()
  }
}

export class TeamController {
  getMemberAction(id: int) {
    return ran(id)
  }
}

export class TeamMemberController {
  getAction(id: int) {
    return ran(id)
  }
}

const conventions: [route: string, status: number, operationId: string, tag: string, call: unknown[]][] = [
  ['GET /users', 200, 'listUsers', 'Users', ['list']],
  ['GET /users/{id}', 200, 'getUser', 'Users', ['get', 7]],
  ['POST /users', 201, 'createUser', 'Users', ['create', 'Kim']],
  ['PUT /users/{id}', 200, 'updateUser', 'Users', ['update', 7, 'Kim']],
  ['PATCH /users/{id}', 200, 'patchUser', 'Users', ['patch', 7, 'Kim']],
  ['DELETE /users/{id}', 204, 'deleteUser', 'Users', ['delete', 7]],
  ['GET /users/{id}/orders', 200, 'listUserOrders', 'Users', ['listOrders', 7]],
  ['POST /users/{id}/api-key', 201, 'createUserApiKey', 'Users', ['createApiKey', 7, 'Kim']],
  ['DELETE /users/{id}/avatar', 204, 'deleteUserAvatar', 'Users', ['deleteAvatar', 7]],
  ['GET /users/stats', 200, 'getUserStats', 'Users', ['getStats']],
  ['POST /users/{id}/reset-password', 200, 'resetPasswordUser', 'Users', ['resetPassword', 7]],
  ['POST /users/import', 200, 'importUser', 'Users', ['import', 'Kim']],
  ['POST /users/listen', 200, 'listenUser', 'Users', ['listen']],
  ['GET /order-items', 200, 'indexOrderItem', 'OrderItems', ['index']],
  ['GET /people', 200, 'listPeople', 'People', ['people']],
  ['GET /categories', 200, 'listCategories', 'Categories', ['categories']],
]

t.test('method names become routes', async (t) => {
  const app = await startApp(t, {
    controllers: [UserController, OrderItemController, PersonController, CategoryController],
  })

  for (const [route, status, operationId, tag, call] of conventions) {
    await t.test(`${route} is ${operationId} and answers ${status}`, async (t) => {
      const body = call.includes('Kim') ? { name: 'Kim' } : undefined
      const response = await send(app, route.replace('{id}', '7'), body)
      t.equal(response.statusCode, status)
      t.strictSame(called, call)
      t.equal(operationOf(app.openapi(), route).operationId, operationId)
      t.strictSame(operationOf(app.openapi(), route).tags, [tag])
      assertDocumented(t, app, route, response)
    })
  }

  await t.test('only public instance methods named *Action are routes', async (t) => {
    t.strictSame(routesOf(app.openapi()), conventions.map(([route]) => route).toSorted())
    for (const name of ['helper', 'guarded', 'secret', 'shared', 'json']) {
      t.equal((await send(app, `POST /users/${name}`)).statusCode, 404, name)
    }
  })
})

t.test('two actions on one route stop start-up, naming both', async (t) => {
  const { code, message } = await startUpError(t, { controllers: [ClashController] })
  t.equal(code, 'FST_PHALCON_DUPLICATE_ROUTE')
  for (const part of ['listAction', 'indexAction', '/clashes']) t.match(message, part)
})

t.test('two actions with one operationId stop start-up, naming both', async (t) => {
  const { code, message } = await startUpError(t, { controllers: [TeamController, TeamMemberController] })
  t.equal(code, 'FST_PHALCON_DUPLICATE_OPERATION_ID')
  for (const part of ['TeamController', 'TeamMemberController', 'getTeamMember']) t.match(message, part)
})
