import { subscribe } from 'node:diagnostics_channel'
import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { GetCallerIdentityCommand, STSClient } from '@aws-sdk/client-sts'
import createError from '@fastify/error'
import jwt from '@fastify/jwt'
import rateLimit from '@fastify/rate-limit'
import { httpErrors } from '@fastify/sensible'
import { HttpException, NotFoundException, UnauthorizedException } from '@nestjs/common'
import { request as octokit } from '@octokit/request'
import axios, { AxiosError } from 'axios'
import type { FastifyReply, FastifyRequest } from 'fastify'
import { ApiSecurity, HttpError, RouteOptions } from 'fastify-phalcon-openapi'
import got from 'got'
import ky from 'ky'
import { ofetch } from 'ofetch'
import OpenAI from 'openai'
import Stripe from 'stripe'
import superagent from 'superagent'
import t from 'tap'
import * as undici from 'undici'
import { bothWays, manifestOf } from '../../harness/both-ways.js'
import { captureLog } from '../../harness/capture-log.js'
import { answerOf, send } from '../../harness/send.js'
import { startApp } from '../../harness/start-app.js'

let upstreamStatus = 401
const upstream = createServer((request, response) => {
  response.writeHead(upstreamStatus, {
    'content-type': 'application/json',
    'www-authenticate': 'Upstream',
    'retry-after': '9',
  })
  const isAws = request.headers.authorization?.startsWith('AWS')
  const xml = '<ErrorResponse><Error><Code>Denied</Code><Message>hunter2</Message></Error></ErrorResponse>'
  response.end(isAws ? xml : JSON.stringify({ message: 'hunter2', error: { message: 'hunter2' } }))
})
await once(upstream.listen(0, '127.0.0.1'), 'listening')
t.teardown(() => upstream.close().closeAllConnections())
const { port } = upstream.address() as AddressInfo
const url = `http://127.0.0.1:${port}`

const stripe = new Stripe('sk_test_key', {
  host: '127.0.0.1',
  port,
  protocol: 'http',
  maxNetworkRetries: 0,
  telemetry: false,
})
const aws = new STSClient({
  endpoint: url,
  region: 'us-east-1',
  defaultsMode: 'standard',
  maxAttempts: 1,
  credentials: { accessKeyId: 'id', secretAccessKey: 'key' },
})
const dispatcher = new undici.Agent().compose(undici.interceptors.responseError())

const clients = {
  axios: () => axios.get(url, { proxy: false }),
  'axios over fetch': () => axios.get(url, { adapter: 'fetch' }),
  Octokit: () => octokit('GET /user', { baseUrl: url }),
  OpenAI: () => new OpenAI({ apiKey: 'key', baseURL: url, maxRetries: 0 }).models.list(),
  got: () => got(url, { retry: { limit: 0 } }),
  ky: () => ky(url, { retry: 0 }),
  Stripe: () => stripe.customers.list(),
  AWS: () => aws.send(new GetCallerIdentityCommand({})),
  superagent: () => superagent.get(url),
  ofetch: () => ofetch(url, { retry: 0 }),
  undici: () => undici.request(url, { dispatcher }),
  'a thrown Response': () => fetch(url).then((response) => Promise.reject(response)),
}

let work: () => PromiseLike<unknown>

export class CallController {
  async runAction() {
    await work()
  }

  async refuseAction(reply: FastifyReply) {
    reply.code(403)
    await work()
  }

  @ApiSecurity('remote') guardedAction() {}

  async *listEventsAction() {
    yield 1
    await work()
  }

  async verifyAction(request: FastifyRequest) {
    await request.jwtVerify()
  }

  @RouteOptions({ config: { rateLimit: { max: 0, timeWindow: 1000 } } }) limitedAction() {}
}

const options = {
  controllers: [CallController],
  security: { remote: { type: 'http', scheme: 'bearer' } },
  authenticate: { remote: () => work() },
}
const internal = { code: 500, message: 'Internal Server Error' }

for (const way of ['source', 'a manifest']) {
  t.test(`from ${way}, another server's status is a logged 500`, async (t) => {
    const log = captureLog()
    const manifest = way === 'source' ? undefined : await manifestOf(options)
    const app = await startApp(t, { ...options, manifest }, { server: log.server })
    for (const [name, call] of Object.entries(clients)) {
      work = call
      for (upstreamStatus of [400, 401, 404, 429, 503]) {
        log.clear()
        const response = await send(app, 'POST /calls/run')
        const { 'www-authenticate': challenge, 'retry-after': retry } = response.headers
        t.strictSame(
          [...answerOf(response), challenge, retry, log.lines('error').length],
          [500, internal, undefined, undefined, 1],
          `${upstreamStatus} through ${name}`,
        )
      }
      upstreamStatus = 401
      t.strictSame(answerOf(await send(app, 'POST /calls/guarded')), [500, internal], 'in authenticate')
      const events = await send(app, 'GET /calls/events', undefined, { accept: 'text/event-stream' })
      t.equal(events.body, `data: 1\n\nevent: error\ndata: ${JSON.stringify(internal)}\n\n`, 'in a stream')
    }
    work = clients.OpenAI
    t.strictSame(
      answerOf(await send(app, 'POST /calls/refuse')),
      [500, internal],
      "whatever the reply's status",
    )
  })
}

t.test('the errors option maps such an error, and its headers stay behind', (t) => {
  const errors = [
    [AxiosError, 502],
    [Stripe.errors.StripeError, 402],
  ]
  return bothWays(t, { ...options, errors }, async (t, app) => {
    work = clients.axios
    t.strictSame(answerOf(await send(app, 'POST /calls/run')), [502, { code: 502, message: 'Bad Gateway' }])
    work = clients.Stripe
    const response = await send(app, 'POST /calls/run')
    t.strictSame(answerOf(response), [402, { code: 402, message: 'hunter2' }])
    t.notOk(response.headers['www-authenticate'] ?? response.headers['retry-after'])
  })
})

t.test('appErrorHandler gets it as an unexpected error', async (t) => {
  const app = await startApp(
    t,
    { ...options, appErrorHandler: true },
    { before: (app) => app.setErrorHandler(async (error) => ({ isAxios: error instanceof AxiosError })) },
  )
  work = clients.axios
  t.strictSame(answerOf(await send(app, 'POST /calls/run')), [500, { isAxios: true }])
})

class Refused extends Error {
  status = 401
  constructor(readonly original?: unknown) {
    super('Ours', { cause: original })
  }
}

const having = (fields: object) => Object.assign(new Error('Ours'), fields)
const failingGetter = {
  enumerable: true,
  get() {
    throw new Error('Not readable')
  },
}

/** Each is made where a call has just failed with a 401. */
const ownErrors: [title: string, translate: (cause: any) => unknown, status: number][] = [
  ['HttpError', (cause) => Object.assign(new HttpError(401, 'Ours'), { response: cause.response }), 401],
  ["a class of the app's that keeps the cause", (cause) => new Refused(cause), 401],
  ['a status of its own beside the response', ({ response }) => having({ statusCode: 424, response }), 424],
  [
    'a status that the app has overwritten',
    (cause) => Object.assign(cause, { message: 'Ours', status: 403 }),
    403,
  ],
  ['headers for the client', () => having({ statusCode: 429, headers: { 'retry-after': '1' } }), 429],
  ['a body under response', () => having({ status: 401, response: { status: 401 } }), 401],
  ['a getter that throws', () => Object.defineProperty(having({ status: 401 }), 'a', failingGetter), 401],
  ['a plain object', () => ({ statusCode: 401, message: 'Ours' }), 401],
  ['http-errors', ({ response }) => httpErrors.createError(401, 'Ours', { response }), 401],
  ['@fastify/sensible', () => httpErrors.unauthorized('Ours'), 401],
  ['@fastify/error', (cause) => new (createError('NO', 'Ours', 401))({ cause }), 401],
  ["NestJS's UnauthorizedException", (cause) => new UnauthorizedException('Ours', { cause }), 401],
  ["NestJS's NotFoundException", () => new NotFoundException({ message: 'Ours', status: 404 }), 404],
  ["NestJS's HttpException", ({ response }) => new HttpException({ ...response, message: 'Ours' }, 401), 401],
]

t.test('an error that was made for our client keeps its status', (t) =>
  bothWays(
    t,
    options,
    async (t, app) => {
      for (const [title, translate, code] of ownErrors) {
        for (const call of [clients.axios, clients.Octokit]) {
          work = () => call().catch((cause) => Promise.reject(translate(cause)))
          t.strictSame(answerOf(await send(app, 'POST /calls/run')), [code, { code, message: 'Ours' }], title)
        }
      }
      work = () => clients.OpenAI().catch((cause) => Promise.reject(new Refused(cause)))
      t.equal((await send(app, 'POST /calls/run')).statusCode, 401, 'a cause that has headers')
      t.equal((await send(app, 'POST /calls/verify')).statusCode, 401, '@fastify/jwt')
      t.equal((await send(app, 'POST /calls/limited')).statusCode, 429, '@fastify/rate-limit')
    },
    { before: (app) => app.register(jwt, { secret: 'secret' }).register(rateLimit, { global: false }) },
  ),
)

t.test('it is a 500 while a tracer listens to Fastify too', async (t) => {
  let traced = 0
  subscribe('tracing:fastify.request.handler:error', () => traced++)
  const app = await startApp(t, options, { server: captureLog().server })
  work = clients.Octokit
  t.strictSame([...answerOf(await send(app, 'POST /calls/run')), traced], [500, internal, 1])
})
