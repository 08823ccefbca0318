import rateLimit from '@fastify/rate-limit'
import type { FastifyInstance } from 'fastify'
import { ApiSecurity } from 'fastify-phalcon-openapi'
import { useDatabase } from 'fastify-phalcon-openapi/model'
import t from 'tap'
import { startWatched } from '../harness/both-ways.js'
import { answerOf, send } from '../harness/send.js'
import { startUpError } from '../harness/start-app.js'
import { openPlace, whereAmI } from '../http/fixtures/places.js'

const code = 'FST_PHALCON_CHANGED_INTERNALS'

export class VaultController {
  async listAction() {
    return { name: await whereAmI() }
  }
  crashAction() {
    throw new Error('hunter2')
  }
  @ApiSecurity('key') openAction() {}
}

const options = {
  controllers: [VaultController],
  security: { key: { type: 'apiKey', in: 'header', name: 'key' } },
  authenticate: { key: () => 'kim' },
}

/** Makes a real Fastify look as if it kept something under another name: in this scope and each new one, ours finds `decoy`. */
function hide(app: FastifyInstance, description: string, decoy: unknown) {
  const hideIn = (scope: object) => {
    const key = Object.getOwnPropertySymbols(app).findLast((symbol) => symbol.description === description)!
    const own = Object.getOwnPropertyDescriptor(scope, key)
    Reflect.deleteProperty(scope, key)
    Reflect.set(scope, Symbol(description), decoy)
    if (own) Object.defineProperty(scope, key, own)
  }
  hideIn(app)
  app.addHook('onRegister', hideIn)
}

const unusedLists = () => new Proxy({}, { get: () => [] })

t.test('an unchanged Fastify passes every check', async (t) => {
  const all = { ...options, appErrorHandler: true, database: await openPlace('tenant'), strict: 'all' }
  const before = (app: FastifyInstance) =>
    app.register(rateLimit).get('/', { schema: { hide: true } }, () => '')
  t.strictSame((await startWatched(t, all, { before })).warnings, [])
})

t.test('without its earlier hooks, no model reads the default database by mistake', async (t) => {
  useDatabase(await openPlace('default'))
  const tenant = await openPlace('tenant')
  const database = async () => ((await whereAmI()) === 'default' ? tenant : undefined)
  const changes = [
    ['fastify.hooks', undefined],
    ['fastify.hooks', unusedLists()],
    ['fastify.children', undefined],
  ] as const
  for (const [description, decoy] of changes) {
    await t.test(description, async (t) => {
      let early: unknown
      const before = (app: FastifyInstance) => {
        hide(app, description, decoy)
        app.addHook('onRequest', async () => void (early = await whereAmI().catch((error) => error.code)))
      }
      const { app, warnings } = await startWatched(t, { ...options, database, strict: true }, { before })
      t.match(warnings, [{ code, text: /^Fastify: .*added before the plugin, so models throw/ }])
      t.strictSame((await send(app, 'GET /vaults')).json(), { name: 'tenant' })
      t.equal(early, 'PHALCON_MODEL_CHANGED_INTERNALS')
      t.match(await startUpError(t, { database, strict: 'all' }, { before }), { code })
    })
  }
  t.equal(await whereAmI(), 'default', 'until the app has closed')
})

t.test('without its onRoute hooks, a secured action is not left open to guessing', async (t) => {
  const before = (app: FastifyInstance) => {
    hide(app, 'fastify.hooks', unusedLists())
    return app.register(rateLimit)
  }
  useDatabase(await openPlace('default'))
  const { app, warnings } = await startWatched(t, options, { before })
  t.match(warnings, [{ code, text: /@fastify\/rate-limit, so .* answer 500/ }])
  t.equal((await send(app, 'POST /vaults/open')).statusCode, 500)
  t.equal((await send(app, 'GET /vaults')).statusCode, 200)
})

t.test('without its error handlers, no error is passed on', async (t) => {
  const before = (app: FastifyInstance) => hide(app, 'fastify.errorHandler', undefined)
  const { app, warnings } = await startWatched(t, { ...options, appErrorHandler: true }, { before })
  t.match(warnings, [{ code, text: /its error handlers/ }])
  t.strictSame(answerOf(await send(app, 'POST /vaults/crash')), [
    500,
    { code: 500, message: 'Internal Server Error' },
  ])
})

t.test('without its list of routes, that is said', async (t) => {
  const before = (app: FastifyInstance) => {
    const printRoutes = app.printRoutes.bind(app)
    app.printRoutes = (given) => printRoutes({ method: given!.method })
    app.get('/earlier', () => '')
  }
  t.match((await startWatched(t, options, { before })).warnings, [{ code, text: /its list of routes/ }])
})
