import t from 'tap'
import { ApiController, ApiIgnore, ApiSecurity, type Principal } from 'fastify-phalcon-openapi'
import { bothWays, startWatched } from '../harness/both-ways.js'
import { assertDocumented } from '../harness/contract.js'
import { operationOf, statusesOf } from '../harness/document.js'
import { answerOf, send, sendRaw } from '../harness/send.js'
import { startApp, startUpError } from '../harness/start-app.js'

export class NoteController extends ApiController<string> {
  listAction(user: Principal<string>) {
    return [user, this.principal]
  }
  createAction(_body: { text: string }) {}
  @ApiSecurity(false) getHealthAction() {}
  @ApiSecurity('key') syncAction() {}
  @ApiSecurity('bearer', { optional: true }) getFeedAction() {}
  @ApiIgnore() debugAction() {}
}

export class MemoController extends NoteController {}

@ApiSecurity(false)
export class PageController {
  listAction() {}
  @ApiSecurity('bearer') purgeAction() {}
}

export class HelpController extends PageController {
  searchAction() {}
}

@ApiIgnore()
export class ToolController {
  listAction() {}
}

export class GuestController {
  @ApiSecurity(false) listAction(_user: Principal<string>) {}
}

const security = {
  bearer: { type: 'http', scheme: 'bearer' },
  key: { type: 'apiKey', in: 'header', name: 'x-key' },
}
const authenticate = {
  bearer: (request) => request.headers.authorization === 'Bearer kim' && 'kim',
  key: (request) => request.headers['x-key'] === 'key' && 'robot',
}
const options = { security, authenticate, defaultSecurity: 'bearer' }
const kim = { authorization: 'Bearer kim' }
const robot = { 'x-key': 'key' }

const calls: [title: string, route: string, headers: Record<string, string>, status: number][] = [
  ['an action without an attribute is guarded', 'GET /notes', {}, 401],
  ['so is its HEAD', 'HEAD /notes', {}, 401],
  ['so is an inherited one', 'GET /memos', {}, 401],
  ['so is one that the document leaves out', 'POST /notes/debug', {}, 401],
  ['so is a class that the document leaves out', 'GET /tools', {}, 401],
  ['the default scheme lets a user in', 'GET /tools', kim, 200],
  ['another scheme does not', 'GET /notes', robot, 401],
  ['false opens an action', 'GET /notes/health', {}, 200],
  ['false opens an inherited action', 'GET /memos/health', {}, 200],
  ['false opens a class', 'GET /pages', {}, 200],
  ['false opens its subclass', 'POST /helps/search', {}, 200],
  ['an action of an open class can be guarded', 'POST /pages/purge', {}, 401],
  ['an attribute is enough', 'POST /notes/sync', robot, 200],
  ['an attribute replaces the default', 'POST /notes/sync', kim, 401],
  ['an optional attribute replaces it too', 'GET /notes/feed', {}, 200],
  ['a plain route stays open', 'GET /plain', {}, 200],
  ['the document stays open', 'GET /api/openapi.json', {}, 200],
]

t.test('defaultSecurity', (t) =>
  bothWays(
    t,
    {
      ...options,
      controllers: [NoteController, MemoController, PageController, HelpController, ToolController],
    },
    async (t, app, warnings) => {
      for (const [title, route, headers, status] of calls)
        t.equal((await send(app, route, undefined, headers)).statusCode, status, title)
      t.strictSame(answerOf(await send(app, 'GET /notes', undefined, kim)), [200, ['kim', 'kim']])

      const refused = await sendRaw(app, 'POST /notes', '{')
      t.equal(refused.headers['www-authenticate'], 'Bearer', 'it refuses before the body is read')
      assertDocumented(t, app, 'POST /notes', refused)

      const document = app.openapi()
      const requiredBy = (route: string) => operationOf(document, route).security ?? document.security
      t.strictSame(requiredBy('GET /notes'), [{ bearer: [] }])
      t.strictSame(requiredBy('POST /notes/sync'), [{ key: [] }])
      t.strictSame(requiredBy('GET /notes/health'), [])
      t.strictSame(requiredBy('GET /plain'), [])
      t.strictSame(statusesOf(document, 'GET /notes'), ['200', '401', '403', 'default'])
      t.strictSame(statusesOf(document, 'GET /notes/health'), ['200', 'default'])
      t.strictSame(warnings, [])
    },
    { after: (app) => app.get('/plain', async () => 'open') },
  ),
)

t.test('any one scheme of a list will do', async (t) => {
  const app = await startApp(t, {
    ...options,
    controllers: [NoteController],
    defaultSecurity: ['bearer', 'key'],
  })
  t.strictSame(answerOf(await send(app, 'GET /notes', undefined, robot)), [200, ['robot', 'robot']])
  t.strictSame(answerOf(await send(app, 'GET /notes', undefined, kim)), [200, ['kim', 'kim']])
  t.equal((await send(app, 'GET /notes')).statusCode, 401)
  t.strictSame(operationOf(app.openapi(), 'GET /notes').security, [{ bearer: [] }, { key: [] }])
})

t.test('false is no default', async (t) => {
  const app = await startApp(t, { ...options, controllers: [ToolController], defaultSecurity: false })
  t.equal((await send(app, 'GET /tools')).statusCode, 200)
})

t.test('a default that nothing checks lets nobody in, and is reported', async (t) => {
  const { app, warnings } = await startWatched(t, {
    ...options,
    controllers: [ToolController],
    authenticate: {},
  })
  t.equal((await send(app, 'GET /tools', undefined, kim)).statusCode, 401)
  t.strictSame(
    warnings.map(({ code }) => code),
    ['FST_PHALCON_UNCHECKED_SECURITY'],
  )
})

const external = { ...authenticate, key: 'external' }
const mistakes: [title: string, options: object, message: RegExp][] = [
  [
    'an unknown scheme, even with no action',
    { defaultSecurity: 'baerer' },
    /"defaultSecurity" names.*"baerer"/,
  ],
  ['an unknown scheme in a list', { defaultSecurity: ['bearer', 'toString'] }, /"toString"/],
  ['an empty list', { defaultSecurity: [] }, /"defaultSecurity" must be the name of a scheme/],
  ['an empty name', { defaultSecurity: '' }, /"defaultSecurity" must be/],
  ['true', { defaultSecurity: true }, /"defaultSecurity" must be/],
  ["OpenAPI's form", { defaultSecurity: [{ bearer: [] }] }, /"defaultSecurity" must be/],
  [
    'an external scheme among others',
    { defaultSecurity: ['bearer', 'key'], authenticate: external, controllers: [ToolController] },
    /would let every request in/,
  ],
  [
    'a principal from an external default',
    { defaultSecurity: 'key', authenticate: external, controllers: [NoteController] },
    /needs a principal, but an 'external' scheme gives none/,
  ],
  [
    'a principal of an open action',
    { controllers: [GuestController] },
    /@ApiSecurity\(false\) opens the action/,
  ],
]

t.test('start-up stops for', async (t) => {
  for (const [title, mistake, message] of mistakes)
    t.match((await startUpError(t, { ...options, ...mistake })).message, message, title)
})
