import t from 'tap'
import { ApiController, ApiIgnore, ApiSecurity, HttpError, RouteOptions } from 'fastify-phalcon-openapi'
import { captureLog } from '../../harness/capture-log.js'
import { assertDocumented } from '../../harness/contract.js'
import { operationOf, statusesOf } from '../../harness/document.js'
import { answerOf, send, sendRaw } from '../../harness/send.js'
import { startApp, startUpError } from '../../harness/start-app.js'

const events: string[] = []

@ApiSecurity('bearerAuth')
export class VaultController extends ApiController {
  listAction() {
    return { principal: this.principal as unknown }
  }
  createAction(_body: { name: string }) {}
  @ApiSecurity('bearerAuth', ['admin']) purgeAction() {}
  @ApiSecurity('apiKey') syncAction() {}
  @ApiSecurity('bearerAuth') @ApiSecurity('apiKey') exportAction() {}
  @ApiSecurity(false) getHealthAction() {}
  @ApiIgnore() debugAction() {}

  @RouteOptions({
    onRequest: async () => void events.push('onRequest'),
    preHandler: [async () => void events.push('preHandler')],
  })
  hookAction() {
    events.push('action')
  }
}

export class SafeController extends VaultController {
  override purgeAction() {}
  @ApiSecurity(false) override syncAction() {}
  extraAction() {}
}

export class DoorController {
  @ApiSecurity('bearerAuth') openAction() {}
  @ApiSecurity('bearerAuth') closeAction() {}
  knockAction() {}
}

const security = {
  bearerAuth: { type: 'http', scheme: 'bearer' },
  apiKey: { type: 'apiKey', in: 'header', name: 'x-key' },
}

const authenticate = {
  async bearerAuth(request, scopes: string[]) {
    events.push('authenticate')
    const name = request.headers.authorization?.replace('Bearer ', '')
    if (name === 'crash') throw new Error('hunter2')
    if (name !== 'kim' && name !== 'admin') return null
    if (scopes.includes('admin') && name !== 'admin') throw new HttpError(403, 'Admins only')
    return { name, scopes }
  },
  apiKey: (request) => request.headers['x-key'] === 'key',
}

const bearer = (name: string) => ({ authorization: `Bearer ${name}` })
const key = { 'x-key': 'key' }

const access: [title: string, route: string, headers: Record<string, string>, status: number][] = [
  ["the class's scheme guards its actions", 'GET /vaults', {}, 401],
  ['a wrong token is refused', 'GET /vaults', bearer('eve'), 401],
  ['HEAD is guarded like GET', 'HEAD /vaults', {}, 401],
  ['a thrown HttpError keeps its status', 'POST /vaults/purge', bearer('kim'), 403],
  ['scopes reach the authenticator', 'POST /vaults/purge', bearer('admin'), 200],
  ["the method's scheme is enough", 'POST /vaults/sync', key, 200],
  ["the class's scheme is replaced", 'POST /vaults/sync', bearer('kim'), 401],
  ['the first of two schemes is not enough', 'POST /vaults/export', bearer('kim'), 401],
  ['the second of two schemes is not enough', 'POST /vaults/export', key, 401],
  ['two schemes pass together', 'POST /vaults/export', { ...bearer('kim'), ...key }, 200],
  ['@ApiSecurity(false) opens an action', 'GET /vaults/health', {}, 200],
  ['an undocumented action is still guarded', 'POST /vaults/debug', {}, 401],
  ['an inherited action stays guarded', 'GET /safes', {}, 401],
  ["a subclass's new action is guarded", 'POST /safes/extra', {}, 401],
  ["an override keeps the method's scopes", 'POST /safes/purge', bearer('kim'), 403],
  ['an override can be opened', 'POST /safes/sync', {}, 200],
  ['opening an override leaves the parent closed', 'POST /vaults/sync', {}, 401],
  ['a failing authenticator lets nobody in', 'GET /vaults', bearer('crash'), 500],
]

t.test('with authenticators', async (t) => {
  const app = await startApp(t, { controllers: [VaultController, SafeController], security, authenticate })

  for (const [title, route, headers, status] of access) {
    t.equal((await send(app, route, undefined, headers)).statusCode, status, title)
  }

  await t.test('a refusal has a challenge, and is as documented', async (t) => {
    const response = await send(app, 'GET /vaults')
    t.match(response.headers['www-authenticate'], /^Bearer/)
    assertDocumented(t, app, 'GET /vaults', response)
    t.ok((await send(app, 'POST /vaults/sync')).headers['www-authenticate'])
  })

  await t.test("the authenticator's result is this.principal", async (t) => {
    const response = await send(app, 'GET /vaults', undefined, bearer('kim'))
    t.strictSame(answerOf(response), [200, { principal: { name: 'kim', scopes: [] } }])
  })

  await t.test('authentication comes before the body is read', async (t) => {
    for (const body of ['{', '{}', `"${'x'.repeat(2 ** 20)}"`]) {
      t.equal((await sendRaw(app, 'POST /vaults', body)).statusCode, 401)
    }
  })

  await t.test('route hooks run after authentication, and never replace it', async (t) => {
    events.length = 0
    t.equal((await send(app, 'POST /vaults/hook')).statusCode, 401)
    t.strictSame(events.splice(0), ['authenticate'])
    await send(app, 'POST /vaults/hook', undefined, bearer('kim'))
    t.strictSame(events, ['authenticate', 'onRequest', 'preHandler', 'action'])
  })

  await t.test('the document has the requirements, with 401 and 403', async (t) => {
    const requirements = {
      'GET /vaults': [{ bearerAuth: [] }],
      'POST /vaults/sync': [{ apiKey: [] }],
      'POST /vaults/export': [{ bearerAuth: [], apiKey: [] }],
      'POST /safes/purge': [{ bearerAuth: ['admin'] }],
      'GET /vaults/health': [],
    }
    for (const [route, expected] of Object.entries(requirements)) {
      t.strictSame(operationOf(app.openapi(), route).security ?? [], expected, route)
      t.strictSame(
        statusesOf(app.openapi(), route),
        expected.length > 0 ? ['200', '401', '403', 'default'] : ['200', 'default'],
      )
    }
  })
})

const doors = { controllers: [DoorController], security: { bearerAuth: security.bearerAuth } }

t.test('every falsy result is a 401', async (t) => {
  let result: unknown
  const app = await startApp(t, { ...doors, authenticate: { bearerAuth: async () => result } })
  for (result of [undefined, null, false, 0, '']) {
    t.equal((await send(app, 'POST /doors/open')).statusCode, 401, `${JSON.stringify(result)}`)
  }
})

t.test("'external' documents the scheme and leaves the check to others", async (t) => {
  const log = captureLog()
  const app = await startApp(
    t,
    { ...doors, authenticate: { bearerAuth: 'external' } },
    { server: log.server },
  )
  t.equal((await send(app, 'POST /doors/open')).statusCode, 200)
  t.strictSame(operationOf(app.openapi(), 'POST /doors/open').security, [{ bearerAuth: [] }])
  t.strictSame(log.lines('warn'), [])
})

t.test('with no authenticator the app starts, warns once and answers 401', async (t) => {
  const log = captureLog()
  const app = await startApp(t, doors, { server: log.server })
  for (const [action, status] of Object.entries({ open: 401, close: 401, knock: 200 })) {
    t.equal((await send(app, `POST /doors/${action}`, undefined, bearer('kim'))).statusCode, status, action)
  }
  t.strictSame(operationOf(app.openapi(), 'POST /doors/open').security, [{ bearerAuth: [] }])
  t.equal(log.lines('warn').length, 1)
  for (const word of ['bearerAuth', 'authenticate']) t.match(log.lines('warn')[0], word)
})

t.test('a scheme missing from security stops start-up', async (t) => {
  const { code, message } = await startUpError(t, { controllers: [DoorController] })
  t.equal(code, 'FST_PHALCON_UNKNOWN_SECURITY_SCHEME')
  t.match(message, /security\.test\.ts:\d+.*bearerAuth/)
})
