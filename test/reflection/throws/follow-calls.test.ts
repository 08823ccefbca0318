import sensible from '@fastify/sensible'
import t from 'tap'
import { type Json, statusesOf } from '../../harness/document.js'
import { send } from '../../harness/send.js'
import { startApp, startUpError } from '../../harness/start-app.js'
import * as controllers from './fixtures/controllers.js'
import { errors } from './fixtures/errors.js'
import { type Gateway, Repository } from './fixtures/services.js'

export class TypoController {
  /** @throws {Mising} */
  runAction() {}
}

const { Robot: _model, ...classes } = controllers
const unreachable = (): never => {
  throw new Error('There is no gateway')
}
const gateway = new Proxy({}, { get: () => unreachable }) as Gateway
const app = await startApp(
  t,
  {
    controllers: Object.values(classes),
    errors,
    strict: true,
    createController: (Class) => new Class(new Repository(), gateway),
  },
  { before: (app) => app.register(sensible), server: { logger: { level: 'silent' } } },
)
const document = app.openapi()
const errorsOf = (route: string) => statusesOf(document, route).filter((status) => /^[45]/.test(status))
const cases = Object.entries<Json>(document.paths).flatMap(([path, { post }]) =>
  /^(?:none|[\d ]+)$/.test(post?.summary) ? [{ route: `POST ${path}`, expected: post.summary }] : [],
)

t.test('each action is documented with the errors that can leave it', async (t) => {
  t.equal(cases.length, Object.keys(document.paths).length - 2, 'all but the inherited actions state theirs')
  for (const { route, expected } of cases) t.equal(errorsOf(route).join(' ') || 'none', expected, route)
})

t.test('what each action really answers is among them', async (t) => {
  const needsMore = /^POST \/robots\/|tagged|interface|computed-status|unmapped/
  for (const { route, expected } of cases.filter(({ route }) => !needsMore.test(route))) {
    const { statusCode } = await send(app, route)
    t.match(expected, statusCode < 400 ? 'none' : String(statusCode), route)
  }
})

t.test("an inherited action throws what its subclass's members do", async (t) => {
  t.strictSame(errorsOf('POST /refunds/run'), ['402', '403'])
  t.strictSame(errorsOf('POST /plains/run'), ['406'])
})

t.test('the same types follow other options', async (t) => {
  const options = { controllers: [classes.ErrorController, classes.RobotController], validationStatus: 400 }
  const other = (await startApp(t, options)).openapi()
  t.strictSame(statusesOf(other, 'POST /robots/save'), ['200', '400', 'default'])
  t.notOk(statusesOf(other, 'POST /errors/mapped-subclass').includes('404'))
  t.ok(statusesOf(other, 'POST /errors/mapping-beats-own-status').includes('403'))
})

t.test('a @throws tag that names no class is reported', async (t) => {
  t.match(await startUpError(t, { controllers: [TypoController], strict: true }), {
    code: 'FST_PHALCON_UNREAD_ERROR',
    message: /follow-calls\.test\.ts:\d+ runAction: @throws \{Mising\}/,
  })
})
