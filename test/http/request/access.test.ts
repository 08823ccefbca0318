import rateLimit from '@fastify/rate-limit'
import { ApiSecurity, HttpError, type Principal, RouteOptions } from 'fastify-phalcon-openapi'
import t from 'tap'
import { captureLog } from '../../harness/capture-log.js'
import { operationOf, statusesOf } from '../../harness/document.js'
import { answerOf, send } from '../../harness/send.js'
import { startApp, startUpError } from '../../harness/start-app.js'

export interface Caller {
  name: string
}
export class BadToken extends Error {}
export class NotYours extends Error {}

const who = (caller?: Caller | null) => ({ name: caller?.name ?? 'nobody' })
let ownHookRuns = 0

export class GateController {
  @ApiSecurity('token') ownAction(caller: Principal<Caller>, _body?: { note?: string }) {
    return who(caller)
  }
  @ApiSecurity('token', { optional: true }) peekAction(caller?: Principal<Caller>) {
    return who(caller)
  }
  @ApiSecurity(['token', 'key'], { scopes: ['read'] }) eitherAction(caller: Principal<Caller>) {
    return who(caller)
  }
  @ApiSecurity(['token', 'key'], { optional: true }) anyAction(caller: Principal<Caller> | null) {
    return who(caller)
  }
  @ApiSecurity('token', { optional: true }) @ApiSecurity('key') mixedAction(caller: Principal<Caller>) {
    return who(caller)
  }
  @ApiSecurity('token') @RouteOptions({ onRequest: async () => void ownHookRuns++ }) hookedAction() {}
  @ApiSecurity('token') @RouteOptions({ config: { rateLimit: false } }) freeAction() {}
  @ApiSecurity('token') @RouteOptions({ config: { rateLimit: { max: 1 } } }) tightAction() {}
}

export class OpenController {
  runAction(_caller: Principal<Caller>) {}
}
export class MaybeController {
  @ApiSecurity('token', { optional: true }) runAction(_caller: Principal<Caller>) {}
}
export class SureController {
  @ApiSecurity('token') runAction(_caller: Principal<Caller>) {}
}

const verdicts = {
  kim: () => ({ name: 'kim' }),
  expired: () => Promise.reject(new BadToken('Expired')),
  banned: () => Promise.reject(new HttpError(403)),
  crash: () => Promise.reject(new Error('hunter2')),
  silent: () => Promise.reject(undefined),
  returned: () => new HttpError(401),
}
const options = {
  controllers: [GateController],
  errors: [[BadToken, 401]],
  security: { token: { type: 'http', scheme: 'bearer' }, key: { type: 'apiKey', in: 'header', name: 'key' } },
  authenticate: {
    token: async (request) => (request.caller = await verdicts[request.headers.token]?.()),
    key: (request) => request.headers.key === 'yes' && { name: 'robot' },
  },
}

t.test('optional and alternative schemes', async (t) => {
  const app = await startApp(t, options, { server: captureLog().server })
  const cases: [action: string, headers: Record<string, string>, outcome: string | number][] = [
    ['own', { token: 'kim' }, 'kim'],
    ['own', { token: 'returned' }, 401],
    ['peek', {}, 'nobody'],
    ['peek', { token: 'kim' }, 'kim'],
    ['peek', { token: 'expired' }, 401],
    ['peek', { token: 'banned' }, 403],
    ['peek', { token: 'crash' }, 500],
    ['peek', { token: 'silent' }, 500],
    ['either', {}, 401],
    ['either', { key: 'yes' }, 'robot'],
    ['either', { token: 'kim', key: 'yes' }, 'kim'],
    ['either', { token: 'expired', key: 'yes' }, 'robot'],
    ['either', { token: 'banned' }, 403],
    ['either', { token: 'crash', key: 'yes' }, 500],
    ['any', {}, 'nobody'],
    ['any', { token: 'expired' }, 401],
    ['mixed', { key: 'yes' }, 'robot'],
    ['mixed', { token: 'kim' }, 401],
  ]
  for (const [action, headers, outcome] of cases) {
    const response = await send(app, `POST /gates/${action}`, undefined, headers)
    t.equal(response.json().name ?? response.statusCode, outcome, `${action} ${JSON.stringify(headers)}`)
    t.equal('www-authenticate' in response.headers, outcome === 401)
  }
  t.equal((await send(app, 'POST /gates/either')).headers['www-authenticate'], 'Bearer, ApiKey')

  const forged = { name: 'eve', caller: { name: 'eve' } }
  t.strictSame(answerOf(await send(app, 'POST /gates/peek?name=eve&caller=eve', forged)), [200, who()])
  t.equal((await send(app, 'POST /gates/own', forged, { token: 'kim' })).json().name, 'kim')

  const documented = {
    peek: [{ token: [] }, {}],
    either: [{ token: ['read'] }, { key: ['read'] }],
    any: [{ token: [] }, { key: [] }, {}],
    mixed: [{ token: [], key: [] }, { key: [] }],
  }
  for (const [action, security] of Object.entries(documented)) {
    const { parameters, requestBody, ...operation } = operationOf(app.openapi(), `POST /gates/${action}`)
    t.strictSame([operation.security, parameters, requestBody], [security, undefined, undefined], action)
  }
})

t.test('where a class is mapped to 403, only scopes imply that status', async (t) => {
  const document = (await startApp(t, { ...options, errors: [[NotYours, 403]] })).openapi()
  t.strictSame(statusesOf(document, 'POST /gates/peek'), ['200', '401', 'default'])
  t.strictSame(statusesOf(document, 'POST /gates/either'), ['200', '401', '403', 'default'])
})

t.test('an optional scheme that nothing checks lets nobody in', async (t) => {
  const app = await startApp(t, { ...options, authenticate: {} }, { server: captureLog().server })
  t.equal((await send(app, 'POST /gates/peek')).statusCode, 401)
})

t.test('doubtful access stops start-up', async (t) => {
  const external = { authenticate: { ...options.authenticate, token: 'external' } }
  const cases: [object, RegExp][] = [
    [{ controllers: [OpenController] }, /OpenController\.runAction: .*_caller.*no @ApiSecurity/],
    [{ controllers: [MaybeController] }, /is optional\. Write `_caller\?: Principal/],
    [{ controllers: [SureController], ...external }, /'external' scheme gives none/],
    [{ authenticate: { ...options.authenticate, key: 'external' } }, /"key" is 'external'.*every request/],
  ]
  for (const [changed, message] of cases)
    t.match(await startUpError(t, { ...options, ...changed }), {
      code: 'FST_PHALCON_INVALID_ACTION',
      message,
    })
  for (const args of [
    [[]],
    [['a', '']],
    ['a', { optinal: true }],
    ['a', { optional: 'yes' }],
    ['a', 'admin'],
  ])
    t.throws(() => ApiSecurity(...(args as [never])), { code: 'FST_PHALCON_INVALID_ATTRIBUTE' })
})

t.test('a refused request counts against @fastify/rate-limit', async (t) => {
  const log = captureLog()
  const start = async (limit: object) => {
    const app = await startApp(t, options, {
      server: log.server,
      before: (app) => app.register(rateLimit, { max: 2, ...limit }),
    })
    return async (action: string, ...tokens: string[]) => {
      const statuses = []
      for (const token of tokens)
        statuses.push((await send(app, `POST /gates/${action}`, undefined, { token })).statusCode)
      return statuses
    }
  }

  for (const hook of ['onRequest', 'preHandler']) {
    const attempt = await start({ hook })
    t.strictSame(await attempt('hooked', 'a', 'expired', 'c', 'd'), [401, 401, 429, 429], hook)
    t.equal(ownHookRuns, 0, "the route's own hooks do not run")
    t.strictSame(await attempt('own', 'kim'), [429], 'a right guess is limited too')
    t.strictSame(await attempt('free', 'a'), [401])
    t.strictSame(await attempt('tight', 'a', 'b'), [401, 429])
  }

  const byCaller = await start({ keyGenerator: (request) => request.caller?.name ?? request.ip })
  t.strictSame(await byCaller('own', 'a', 'b', 'c', 'kim', 'kim', 'kim'), [401, 401, 429, 200, 200, 429])

  const careless = await start({ keyGenerator: (request) => request.caller.name })
  t.strictSame(await careless('own', 'a', 'kim', 'kim', 'kim'), [401, 200, 200, 429])
  t.match(log.lines('warn'), [/keyGenerator/])
})

t.test('only a rate limiter runs for a refused request, and one that is missed is reported', async (t) => {
  const log = captureLog()
  const ran: string[] = []
  const app = await startApp(t, options, {
    server: log.server,
    async before(app) {
      await app.register(rateLimit, { global: false })
      // It reads the option, as the plugin's own hook does.
      app.addHook('onRoute', (route) => {
        const note = async () => void ran.push(`${route.config?.rateLimit}`)
        route.preHandler = route.config?.rateLimit ? [note] : [app.rateLimit({ max: 5 }), note]
      })
    },
  })
  const statusOf = async (action: string, token: string) =>
    (await send(app, `POST /gates/${action}`, undefined, { token })).statusCode
  t.strictSame(
    [await statusOf('tight', 'a'), await statusOf('tight', 'b'), await statusOf('own', 'a')],
    [401, 429, 401],
  )
  t.strictSame([ran, log.lines('warn')], [[], []])
  t.equal(await statusOf('own', 'kim'), 200)
  t.match(log.lines('warn'), [
    /UNCOUNTED_REFUSAL.*POST \/gates\/own: its rate limit runs after authentication/,
  ])
})
