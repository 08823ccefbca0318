import type { FastifyInstance, FastifyRequest, RouteOptions as Route } from 'fastify'
import { type Cookie, type Header, type int, RouteOptions } from 'fastify-phalcon-openapi'
import { setImmediate } from 'node:timers/promises'
import t from 'tap'
import { z } from 'zod'
import { captureLog } from '../../harness/capture-log.js'
import { answerOf, errorsOf, send } from '../../harness/send.js'
import { startApp } from '../../harness/start-app.js'

let thrown: unknown

export const Coupon = z.object({
  code: z
    .string()
    .refine(async (code) => (code === 'crash' ? Promise.reject(thrown) : code !== 'used'), 'is used'),
})
export class Ticket {
  at!: Date
}
export class Seats {
  seats!: int
}
export class Voucher {
  coupon!: z.infer<typeof Coupon>
}

async function fillInTenant(request: FastifyRequest) {
  await setImmediate()
  request.headers.tenant ??= '7'
}

export class BookingController {
  @RouteOptions({ preValidation: fillInTenant })
  getFilledAction(tenant: Header<int>) {
    return { tenant }
  }
  getVisitAction(visits: Cookie<int>) {
    return { visits }
  }
  updateAction(id: int, body: Ticket, seats: int, tenant: Header<int>) {
    return { id, year: body.at.getUTCFullYear(), seats, tenant }
  }
  redeemAction(body: z.infer<typeof Coupon>, seats: int) {
    return { ...body, seats }
  }
}

t.test("every route is validated in Fastify's own step", async (t) => {
  const log = captureLog()
  const routes = new Map<string, Route>()
  const errors: any[] = []
  const app = await startApp(
    t,
    { controllers: [BookingController], docs: false },
    {
      server: log.server,
      before(app) {
        app.addHook('onRoute', (route) => void routes.set(`${route.method} ${route.url}`, route))
        app.addHook('onError', async (_request, _reply, error) => void errors.push(error))
      },
      after: addPlainRoutes,
    },
  )

  await t.test("after the route's own hooks", async (t) => {
    t.strictSame((await send(app, 'GET /bookings/filled')).json(), { tenant: 7 })
  })

  await t.test('also one with no schema', async (t) => {
    t.strictSame((await send(app, 'GET /bookings/visit', undefined, { cookie: 'visits=2' })).json(), {
      visits: 2,
    })
    t.strictSame(errorsOf(await send(app, 'GET /bookings/visit')), ['visits is required'])
  })

  await t.test('with the issues of every part', async (t) => {
    const booked = await send(app, 'PUT /bookings/1?seats=2', { at: '2030-01-01T00:00:00Z' }, { tenant: '7' })
    t.strictSame(booked.json(), { id: 1, year: 2030, seats: 2, tenant: 7 })
    t.strictSame(errorsOf(await send(app, 'PUT /bookings/1', {})), [
      'at is required',
      'seats is required',
      'tenant is required',
    ])
    t.hasStrict(errors.at(-1), { code: 'FST_ERR_VALIDATION', validationContext: 'body' })
    t.match(errorsOf(await send(app, 'POST /bookings/redeem', { code: 'used' })), [/is used/, /seats/])
    t.strictSame((await send(app, 'POST /bookings/redeem?seats=1', { code: 'a', b: 1 })).json(), {
      code: 'a',
      seats: 1,
    })
  })

  await t.test('whose schemas are on the route', async (t) => {
    const { schema, validatorCompiler } = routes.get('PUT /bookings/:id')!
    t.hasStrict(schema, {
      params: { required: ['id'] },
      body: { required: ['at'] },
      querystring: { required: ['seats'] },
    })
    t.ok(Symbol.for('TypeBox.Kind') in (schema!.body as object))
    t.type(validatorCompiler, 'function')
    t.ok(routes.get('POST /vouchers')!.schema!.body, 'also one that may wait')
  })

  await t.test("what a schema's own function throws is a 500, even with attachValidation", async (t) => {
    const hidden = [500, { code: 500, message: 'Internal Server Error' }]
    for (thrown of [new Error('hunter2'), 'hunter2', undefined]) {
      t.strictSame(answerOf(await send(app, 'POST /bookings/redeem?seats=1', { code: 'crash' })), hidden)
      t.strictSame(answerOf(await send(app, 'POST /vouchers', { coupon: { code: 'crash' } })), hidden)
      t.equal(errors.at(-1).code, undefined, 'and is not marked as a failed validation')
    }
  })

  await t.test('also a plain route, behind the hook of a later plugin', async (t) => {
    t.strictSame((await send(app, 'POST /vouchers', { coupon: { code: 'a', b: 1 } })).json(), {
      coupon: { code: 'a' },
    })
    t.strictSame((await send(app, 'POST /vouchers', { coupon: { code: 'used' } })).json(), { issues: 1 })
    t.strictSame(errorsOf(await send(app, 'POST /tickets', {})), ['at is required', 'seats is required'])
  })

  await t.test('and request.validateInput still checks the value that it is given', async (t) => {
    const answer = await send(app, 'POST /tickets?seats=2', { at: '2030-01-01T00:00:00Z' })
    t.strictSame(answer.json(), { seats: 2, others: [true, false, true, false] })
  })
})

async function addPlainRoutes(app: FastifyInstance) {
  app.addHook('onRoute', (route) => {
    route.preValidation = [route.preValidation ?? [], fillInTenant].flat()
  })
  const voucher = { schema: { body: await app.schemaOf(Voucher) }, attachValidation: true }
  app.post('/vouchers', voucher, async ({ body, validationError }) =>
    validationError ? { issues: (validationError as any).issues.length } : body,
  )
  const schema = { body: await app.schemaOf(Ticket), querystring: await app.schemaOf(Seats) }
  app.post('/tickets', { schema }, async (request) => {
    const passes = (value: object, part: 'body' | 'querystring') =>
      'value' in (request.validateInput(value, part) as any)
    const others = [
      passes({ at: '2030-01-01T00:00:00Z' }, 'body'),
      passes({}, 'body'),
      passes({ seats: '1' }, 'querystring'),
      passes({}, 'querystring'),
    ]
    return { seats: (request.query as Seats).seats, others }
  })
}
