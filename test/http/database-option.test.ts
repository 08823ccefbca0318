import { AsyncResource } from 'node:async_hooks'
import { EventEmitter, once } from 'node:events'
import type { FastifyInstance, FastifyRequest } from 'fastify'
import { RouteOptions } from 'fastify-phalcon-openapi'
import { useDatabase } from 'fastify-phalcon-openapi/model'
import t from 'tap'
import { captureLog } from '../harness/capture-log.js'
import { open } from '../harness/connect.js'
import { doesNotApply } from '../harness/host.js'
import { send } from '../harness/send.js'
import { startApp } from '../harness/start-app.js'
import { openPlace, whereAmI } from './fixtures/places.js'

const events = new EventEmitter()
const never = () => new Promise<void>(() => {})

export class PlaceController {
  async listAction() {
    return { name: await whereAmI() }
  }
  getStuckAction() {
    events.emit('stuck')
    return never()
  }
  @RouteOptions({ handlerTimeout: 20 }) getSlowAction() {
    return never()
  }
}

const kinds = [
  'onRequest',
  'preParsing',
  'preValidation',
  'preHandler',
  'preSerialization',
  'onSend',
  'onResponse',
]

/** Runs a callback outside every request, as a shared client does. */
const outside = AsyncResource.bind((callback: () => void) => void setImmediate(callback))

t.test("every hook finds its models on the request's database", async (t) => {
  useDatabase(await openPlace('default'))
  const tenant = await openPlace('tenant')
  const seen: string[] = []
  const watch = (app: FastifyInstance, when: string) => {
    for (const kind of [...kinds, 'onError', 'onTimeout', 'onRequestAbort']) {
      app.addHook(kind as 'onRequest', async (_request: FastifyRequest) => {
        const place = await whereAmI()
        seen.push(`${when} ${kind} ${place}`)
        events.emit(`${when} ${kind}`, place)
      })
      if (when === 'earlier')
        app.addHook(kind as 'onRequest', (...args) => outside(args.at(-1) as () => void))
    }
  }
  const app = await startApp(
    t,
    { controllers: [PlaceController], database: () => tenant },
    {
      server: captureLog().server,
      before: (app) => watch(app, 'earlier'),
      after: (app) => watch(app, 'later'),
    },
  )
  await app.listen({ host: '127.0.0.1', port: 0 })
  const placesOf = async (kind: string) =>
    (await Promise.all([once(events, `earlier ${kind}`), once(events, `later ${kind}`)])).flat()

  await t.test('whether it was added before the plugin or after it', async (t) => {
    const answered = placesOf('onResponse')
    t.strictSame((await send(app, 'GET /places')).json(), { name: 'tenant' })
    await answered
    t.strictSame(
      seen,
      kinds.flatMap((kind) => [`earlier ${kind} tenant`, `later ${kind} tenant`]),
    )
  })

  await t.test("after Fastify's handlerTimeout", async (t) => {
    if (doesNotApply(t, { lowest: 'Fastify 5.0 has no handlerTimeout' })) return
    const places = Promise.all([placesOf('onError'), placesOf('onSend')])
    t.equal((await send(app, 'GET /places/slow')).statusCode, 503)
    t.strictSame((await places).flat(), ['tenant', 'tenant', 'tenant', 'tenant'])
  })

  await t.test('when the client leaves', async (t) => {
    const request = open(app, '/places/stuck').on('error', () => {})
    await once(events, 'stuck')
    request.destroy()
    t.strictSame(await placesOf('onRequestAbort'), ['tenant', 'tenant'])
  })

  await t.test('when the connection times out', async (t) => {
    if (doesNotApply(t, { http2: 'Fastify runs no onTimeout hook over HTTP/2' })) return
    app.server.setTimeout(200)
    open(app, '/places/stuck').on('error', () => {})
    t.strictSame(await placesOf('onTimeout'), ['tenant', 'tenant'])
  })
})
