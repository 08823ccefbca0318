import { setImmediate } from 'node:timers/promises'
import type { FastifyInstance, FastifyRequest } from 'fastify'
import { HttpError } from 'fastify-phalcon-openapi'
import { useDatabase } from 'fastify-phalcon-openapi/model'
import t from 'tap'
import { send } from '../../harness/send.js'
import { startApp } from '../../harness/start-app.js'
import { calls, NoteController, notes, openNamed, whereAmI } from './notes.js'
import { barrier } from '../../model/suite/context.js'

const tenants: Record<string, ReturnType<typeof openNamed>> = {
  north: openNamed('north'),
  south: openNamed('south'),
}
const tenantOf = (request: FastifyRequest) => String(request.headers['x-tenant'])
const options = {
  controllers: [NoteController],
  security: { key: { type: 'apiKey', in: 'header', name: 'x-key' } },
  authenticate: { key: ({ headers }: FastifyRequest) => headers['x-key'] },
}
const HOOKS = ['onRequest', 'preParsing', 'preValidation', 'preHandler', 'onSend', 'onResponse'] as const

useDatabase(openNamed('default'))

async function* slowly(...parts: string[]) {
  for (const part of parts) yield await setImmediate(Buffer.from(part))
}

function bodyOf(path: string): [type: string, body: AsyncIterable<Buffer>] | [] {
  if (path === '') return ['application/json', slowly('{"text":', '"A note"}')]
  if (path === '/import') return ['video/mp4', slowly('one', 'two', 'three')]
  if (path !== '/attach') return []
  const head = '--b\r\nContent-Disposition: form-data; name="file"; filename="a.txt"\r\n\r\n'
  return ['multipart/form-data; boundary=b', slowly(head, 'text', '\r\n--b--\r\n')]
}

t.test('two tenants at once each see only their own database', async (t) => {
  const seen: string[] = []
  const look = async (request: FastifyRequest, step: string) => {
    const place = await whereAmI()
    seen.push(place === tenantOf(request) ? step : `${step} of ${tenantOf(request)} was in ${place}`)
    return place
  }
  const picks: FastifyRequest[] = []
  const paths = ['/place', '/private', '', '/attach', '/import', '/feed', '/export', '/plain', '/earlier']
  const requests = [...paths, ...paths].flatMap((path) =>
    Object.keys(tenants).map((tenant) => ({ path, tenant })),
  )
  const answered = barrier(requests.length + 1)

  const app = await startApp(
    t,
    {
      ...options,
      authenticate: { key: (request: FastifyRequest) => look(request, 'authenticate') },
      async database(request: FastifyRequest) {
        picks.push(request)
        if ((await whereAmI()) !== 'default') throw new Error('A tenant is looked up in the default database')
        return tenants[tenantOf(request)]
      },
    },
    {
      async before(app: FastifyInstance) {
        for (const name of HOOKS)
          app.addHook(name as 'onRequest', async (request) => void (await look(request, 'earlier hook')))
        await app.register(
          async (scope) => void scope.get('/notes/earlier', async () => ({ places: [await whereAmI()] })),
        )
      },
      after(app: FastifyInstance) {
        for (const name of HOOKS)
          app.addHook(name as 'onRequest', async (request) => void (await look(request, name)))
        app.addHook('onResponse', async () => void answered())
        app.get('/notes/plain', async () => ({ places: [await whereAmI()] }))
      },
    },
  )
  const address = await app.listen({ host: '127.0.0.1', port: 0 })

  const results = await Promise.all(
    requests.map(async ({ path, tenant }) => {
      const [type, body] = bodyOf(path)
      const headers = { 'x-tenant': tenant, 'x-key': 'k', ...(type && { 'content-type': type }) }
      const init = { method: body ? 'POST' : 'GET', headers, body, duplex: 'half' }
      const text = await (await fetch(`${address}/notes${path}`, init as RequestInit)).text()
      const places = text
        .trim()
        .split('\n')
        .flatMap((line) => JSON.parse(line).places ?? line)
      return { path, tenant: [...new Set(places)].join() }
    }),
  )
  t.strictSame(results, requests)
  await answered()
  t.strictSame(new Set(seen), new Set([...HOOKS, 'authenticate', 'earlier hook']))
  t.equal(picks.length, requests.length, 'the function is called once for each request')
  for (const [name, db] of Object.entries(tenants)) {
    const texts = db
      .select()
      .from(notes)
      .all()
      .map(({ text }) => text)
    t.strictSame(texts, [name, `A note saved in ${name}`, `A note saved in ${name}`])
  }
})

t.test('a function that throws, or gives no database, refuses the request', async (t) => {
  const database = (request: FastifyRequest) => {
    if (tenantOf(request) === 'gone') throw new HttpError(404, 'No such tenant')
    return tenants[String(request.headers['x-key'] ?? tenantOf(request))]
  }
  const app = await startApp(t, { ...options, database }, { after: (app) => app.get('/plain', whereAmI) })
  const status = async (request: string, tenant: string) =>
    (await send(app, request, undefined, { 'x-tenant': tenant })).statusCode
  calls.getPlace = 0
  t.strictSame(
    [await status('GET /notes/place', 'gone'), await status('GET /notes/place', 'east')],
    [404, 500],
  )
  t.equal(calls.getPlace, 0, 'the action does not run')
  t.strictSame([await status('GET /plain', 'gone'), await status('GET /plain', 'east')], [404, 500])
  t.equal(await status('GET /notes/private', 'gone'), 401, 'authentication comes first')
  t.equal(await status('GET /api/openapi.json', 'gone'), 200, 'a route without models needs no database')
})

t.test("a hook that goes on from another request's callback does not take its database", async (t) => {
  const waiting: (() => void)[] = []
  const app = await startApp(
    t,
    { ...options, database: (request: FastifyRequest) => tenants[tenantOf(request)] },
    {
      after: (app) =>
        app.addHook('preHandler', (_request, _reply, done) => {
          if (waiting.push(done) === 2) for (const each of waiting) each()
        }),
    },
  )
  const answers = ['north', 'south'].map((name) =>
    send(app, 'GET /notes/place', undefined, { 'x-tenant': name }),
  )
  t.strictSame(
    (await Promise.all(answers)).flatMap((answer) => answer.json().places),
    ['north', 'south'],
  )
})

t.test('two apps in one process each keep their own database', async (t) => {
  const apps = []
  for (const database of [...Object.values(tenants), undefined])
    apps.push(await startApp(t, { ...options, database }))
  const answers = await Promise.all(apps.map((app) => send(app, 'GET /notes/place')))
  t.strictSame(
    answers.flatMap((answer) => answer.json().places),
    ['north', 'south', 'default'],
  )
})
