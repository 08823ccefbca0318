import type { FastifyReply } from 'fastify'
import t from 'tap'
import { ApiController, HttpError, type int, type JsonResponse, RouteOptions } from 'fastify-phalcon-openapi'
import { bothWays } from '../../harness/both-ways.js'
import { assertDocumented } from '../../harness/contract.js'
import { operationOf } from '../../harness/document.js'
import { send } from '../../harness/send.js'

const CSV = 'text/csv'
const TRACE = 'X-Trace'
const types = { tsv: 'text/tab-separated-values' } as const

export interface Row {
  id: int
}

const row = { id: 1, secret: 'x' } as Row

function neverCache(reply: FastifyReply): void {
  reply.header('Cache-Control', 'no-store')
}

function labelAs(reply: FastifyReply, type: string): void {
  reply.type(type)
}

export class LabelController extends ApiController {
  createAction() {
    return this.json(row, 201, { Location: `/labels/${row.id}` })
  }
  getDeclaredAction(): JsonResponse<Row, 202> {
    return this.json(row, 202, { 'Retry-After': 5 })
  }
  getSometimesAction(tag?: string) {
    return this.json(row, undefined, { ETag: tag })
  }
  getCountedAction(reply: FastifyReply, count: int) {
    reply.header(TRACE, 'a').headers({ 'X-Total': count })
    if (count > 1) reply.header('Link', '</next>')
    return [row]
  }
  getSplitAction(queued: boolean) {
    if (!queued) return row
    this.reply.code(202).header('Location', '/jobs/1')
    return { job: 'j1' }
  }
  getHelpedAction(reply: FastifyReply) {
    neverCache(reply)
    this.stamp()
    return row
  }
  getBusyAction(reply: FastifyReply, busy: boolean): Row {
    if (!busy) return row
    reply.header('Retry-After', 30)
    throw new HttpError(429)
  }
  getAction(id: int, reply: FastifyReply) {
    if (id === 1) return row
    reply.code(304)
    return
  }
  getEchoAction(text: string) {
    return this.json(row, 200, { 'X-Echo': text })
  }
  async getEchoedAction(reply: FastifyReply, text: string, fail: boolean = false) {
    reply.header('X-Echo', text)
    if (fail) throw new HttpError(409)
    return row
  }

  getConstantAction(reply: FastifyReply) {
    reply.type(CSV)
    return 'a,b\n1,2'
  }
  getChosenAction(reply: FastifyReply, tabs: boolean) {
    reply.header('Content-Type', tabs ? types.tsv : `${CSV}; charset=utf-8`)
    return 'a,b\n1,2'
  }
  getEitherAction(csv: boolean): string | Row[] {
    if (!csv) return [row]
    this.reply.type(CSV)
    return 'a,b\n1,2'
  }
  getGivenAction() {
    return this.json('a,b\n1,2', 200, { 'content-type': CSV })
  }
  getPassedAction(reply: FastifyReply) {
    labelAs(reply, 'application/x-ndjson')
    return 'a,b\n1,2'
  }
  getAskedAction(reply: FastifyReply, type: string) {
    reply.type(type)
    return 'a,b\n1,2'
  }
  @RouteOptions({ onRequest: async (_request, reply) => void reply.type('text/html') })
  getHookedAction() {
    return 'a,b\n1,2'
  }
  getVendorAction(reply: FastifyReply) {
    reply.type('application/vnd.api+json')
    return row
  }

  private stamp(): void {
    this.reply.header('X-Stamp', 1.5)
  }
}

const text = { type: 'string' }
const always = (schema: object = text) => ({ required: true, schema })

const documentedHeaders: [route: string, status: number, headers: object | undefined][] = [
  ['POST /labels', 201, { Location: always() }],
  ['GET /labels/declared', 202, { 'Retry-After': always({ type: 'integer' }) }],
  ['GET /labels/sometimes', 200, { ETag: { schema: text } }],
  [
    'GET /labels/counted',
    200,
    { 'X-Trace': always(), 'X-Total': always({ type: 'integer' }), Link: { schema: text } },
  ],
  ['GET /labels/split', 200, undefined],
  ['GET /labels/split', 202, { Location: always() }],
  ['GET /labels/helped', 200, { 'Cache-Control': always(), 'X-Stamp': always({ type: 'number' }) }],
  ['GET /labels/busy', 200, undefined],
  ['GET /labels/busy', 429, { 'Retry-After': { schema: { type: 'integer' } } }],
  ['GET /labels/given', 200, undefined],
]

const texts: [url: string, sent: string, documented: string[]][] = [
  ['/labels/constant', CSV, [CSV]],
  ['/labels/chosen?tabs=true', types.tsv, [CSV, types.tsv]],
  ['/labels/either?csv=true', CSV, ['application/json', CSV]],
  ['/labels/given', CSV, [CSV]],
  ['/labels/passed', 'application/x-ndjson', ['application/x-ndjson']],
  ['/labels/asked?type=image/svg%2Bxml', 'image/svg+xml', ['*/*', 'application/json']],
]

t.test('headers and media types', (t) =>
  bothWays(t, { controllers: [LabelController] }, async (t, app, warnings) => {
    const responseOf = (route: string, status = 200) => operationOf(app.openapi(), route).responses[status]
    t.strictSame(warnings, [])

    for (const [route, status, headers] of documentedHeaders)
      t.strictSame(responseOf(route, status).headers, headers, `the headers of ${route}, ${status}`)

    t.match(await send(app, 'POST /labels'), {
      statusCode: 201,
      headers: { location: '/labels/1' },
      body: /^{"id":1}$/,
    })
    t.notOk('etag' in (await send(app, 'GET /labels/sometimes')).headers, 'an undefined header is not sent')
    t.match(await send(app, 'GET /labels/busy?busy=1'), { statusCode: 429, headers: { 'retry-after': '30' } })
    for (const url of ['/labels/split?queued=true', '/labels/split?queued=false', '/labels/either?csv=false'])
      assertDocumented(t, app, `GET ${url.split('?')[0]}`, await send(app, `GET ${url}`))

    const unchanged = await send(app, 'GET /labels/2')
    t.equal(unchanged.statusCode, 304, 'a status with a bare return is no missing record')
    assertDocumented(t, app, 'GET /labels/{id}', unchanged)

    for (const [url, sent, documented] of texts) {
      const { body, headers } = await send(app, `GET ${url}`)
      t.strictSame([body, headers['content-type']], ['a,b\n1,2', sent], url)
      t.strictSame(Object.keys(responseOf(`GET ${url.split('?')[0]}`).content).toSorted(), documented)
    }
    t.equal((await send(app, 'GET /labels/hooked')).body, 'a,b\n1,2', 'a hook may set the type')
    t.equal(
      (await send(app, 'GET /labels/asked?type=application/json')).json(),
      'a,b\n1,2',
      'JSON stays JSON',
    )

    const vendor = await send(app, 'GET /labels/vendor')
    t.equal(vendor.headers['content-type'], 'application/vnd.api+json; charset=utf-8')
    assertDocumented(t, app, 'GET /labels/vendor', vendor)

    const forged = `text=${encodeURIComponent('a\r\nSet-Cookie: admin=1')}`
    for (const [url, status] of [
      [`/labels/echo?${forged}`, 500],
      [`/labels/echoed?${forged}`, 500],
      [`/labels/echoed?fail=true&${forged}`, 409],
    ] as const) {
      const response = await send(app, `GET ${url}`)
      t.match(response.json(), { code: status }, 'a line break in a header gives a plain error')
      t.strictSame([response.headers['set-cookie'], response.headers['x-echo']], [undefined, undefined])
    }
  }),
)
