// oxlint-disable no-unsafe-declaration-merging -- a merged interface is one of the subjects
import t from 'tap'
import {
  ApiAudience,
  ApiController,
  ApiIgnore,
  ApiSecurity,
  ApiTag,
  type int,
  Post,
  WriteOnly,
} from 'fastify-phalcon-openapi'
import { bothWays, manifestOf, startWatched } from '../harness/both-ways.js'
import { assertValidDocument } from '../harness/contract.js'
import { type Json, refTo } from '../harness/document.js'
import { startApp, startUpError } from '../harness/start-app.js'

export class Buyer {
  name = 'Kim'
  @WriteOnly() password = 'secret'
}
export class Card {
  last4 = '4242'
  /** @writeOnly */
  number = 'secret'
}
interface Order {
  id: int
  paidAt: Date
  total: bigint
  buyer: Buyer
  lines: { sku: string }[]
  note?: string
}
interface StaffAlert {
  text: string
}

export class BaseEvents {
  /** @example "pong" */
  ping!: string
}

/** Each request is signed. */
@ApiSecurity('signature')
export class ShopEvents extends BaseEvents {
  /**
   * An order was paid.
   *
   * It comes once.
   */
  'order.paid'!: Order
  /** @deprecated */
  order_paid?: Order[]
  'payment.requiresAction'!: { data: unknown }
  @ApiSecurity(false) 'größe/geändert'!: null
  @ApiAudience('staff') @ApiTag('Staff alerts') 'staff.alerted'!: StaffAlert
  @ApiIgnore() 'secret.test'!: { text?: string }
}

const order = (): Order => ({
  id: 7,
  paidAt: new Date(0),
  total: 12n,
  buyer: new Buyer(),
  lines: [{ sku: 'A' }],
})

export class OrderController extends ApiController {
  getAction(): Order {
    return order()
  }

  createAction(body: { isBroken: boolean }) {
    const payload = body.isBroken ? ({} as Order) : order()
    return { sent: this.request.server.webhookBody(ShopEvents, 'order.paid', payload) }
  }
}

const security = { signature: { type: 'apiKey', in: 'header', name: 'x-signature' } }
const options = { webhooks: ShopEvents, security, audiences: { staff: {} }, strict: 'all' }
const payloadOf = (document: Json, name: string): Json =>
  document.webhooks[name].post.requestBody.content['application/json'].schema

async function checkDocument(t, app) {
  const document = app.openapi()
  t.strictSame(document.webhooks['order.paid'].post, {
    tags: ['Webhooks'],
    summary: 'An order was paid.',
    description: 'It comes once.',
    operationId: 'onOrderPaid',
    requestBody: { required: true, content: { 'application/json': { schema: refTo('Order') } } },
    responses: { '2XX': { description: 'The receiver has taken the event.' } },
    security: [{ signature: [] }],
  })
  t.strictSame(Object.keys(document.webhooks).toSorted(), [
    'größe/geändert',
    'order.paid',
    'order_paid',
    'payment.requiresAction',
    'ping',
  ])
  t.match(document.webhooks.order_paid.post, { operationId: 'onOrderPaid_post', deprecated: true })
  t.match(document.webhooks['größe/geändert'].post, { operationId: /^\w+$/, security: undefined })
  t.strictSame(payloadOf(document, 'ping'), { type: 'string', examples: ['pong'] })
  t.strictSame(document.tags.at(-1), { name: 'Webhooks', description: 'Each request is signed.' })
  t.notMatch(JSON.stringify(document), /staff|secret|password|ShopEvents/i)
  t.strictSame(payloadOf(app.openapi('staff'), 'staff.alerted'), refTo('StaffAlert'))
  await assertValidDocument(t, app.openapi('staff'))
}

async function checkBodies(t, app, warnings) {
  const body = (name: string, payload: unknown): string => app.webhookBody(ShopEvents, name, payload)
  t.equal(
    body('order.paid', { ...order(), cost: 3 }),
    '{"id":7,"paidAt":"1970-01-01T00:00:00.000Z","total":"12","buyer":{"name":"Kim"},"lines":[{"sku":"A"}]}',
  )
  t.equal(body('ping', 'a"b'), '"a\\"b"')
  t.equal(app.webhookBody(BaseEvents, 'ping', ''), '""', 'a base class names its own webhooks')
  t.equal(body('größe/geändert', null), 'null')
  t.equal(body('secret.test', {}), '{}', 'a hidden webhook is still written')
  t.equal(
    body('payment.requiresAction', { data: [new Buyer(), new Card()] }),
    '{"data":[{"name":"Kim"},{"last4":"4242"}]}',
    'a mark holds where the type is lost',
  )

  const mistakes: [() => unknown, RegExp][] = [
    [
      () => body('order.paid', { ...order(), lines: [{ sku: 1 }] }),
      /^Webhook order.paid: .*lines\[0\].sku must be/,
    ],
    [() => body('order.paid', { ...order(), id: 1.5 }), /id must be .*, but is 1.5/],
    [() => body('order.paid', null), /the payload must be .*, but is null/],
    [() => body('order_paid', undefined), /the payload must be .*, but is undefined/],
    [() => body('secret.test', Promise.resolve({})), /is a promise. Await it/],
    [() => body('order.payed', order()), /has no webhook 'order.payed'. It has: .*order.paid/],
    [() => body('constructor', order()), /has no webhook 'constructor'/],
    [() => app.webhookBody(Buyer, 'name', ''), /first argument must be ShopEvents/],
    [() => app.webhookBody('order.paid', order()), /first argument must be ShopEvents/],
  ]
  for (const [call, message] of mistakes) t.throws(call, { code: 'FST_PHALCON_INVALID_WEBHOOK', message })

  t.strictSame(warnings, [])
  for (const data of [new Map([[1, 2]]), new Map([[3, 4]])]) body('payment.requiresAction', { data })
  t.match(warnings, {
    length: 1,
    0: { code: 'FST_PHALCON_LOST_VALUE', text: /^Webhook payment.requiresAction: / },
  })
}

t.test('an app with no controller', (t) =>
  bothWays(t, options, async (t, app, warnings) => {
    await checkDocument(t, app)
    await checkBodies(t, app, warnings)
  }),
)

t.test('an action sends the payload that it would answer with', (t) =>
  bothWays(t, { ...options, controllers: [OrderController] }, async (t, app) => {
    await checkDocument(t, app)
    const post = (isBroken: boolean) => app.inject({ method: 'POST', url: '/orders', payload: { isBroken } })
    const [path] = Object.keys(app.openapi().paths).filter((each) => app.openapi().paths[each]!.get)
    t.equal((await post(false)).json().sent, (await app.inject(path!.replace('{id}', '7'))).body)
    t.strictSame((await post(true)).json(), { code: 500, message: 'Internal Server Error' })
  }),
)

export class NoEvents {}
export class AnyEvents {
  [name: string]: string
}
export class GenericEvents<Payload> {
  made!: Payload
}
export class FileEvents {
  made!: { file: File }
}
export class VoidEvents {
  made!: string
  done?: undefined
}
export class NothingEvents {
  done!: void
}
export class PromisedEvents {
  made!: string
  done!: Promise<string>
}
export class RouteEvents {
  @Post('/made') made!: string
}
export class SecretEvents {
  /** @writeOnly */
  made!: string
}
export class UntypedEvents {
  made = JSON.parse('1')
}

export class MarkedField {
  @ApiAudience('staff') made!: string
}
@ApiIgnore()
export class MarkedClass {
  made!: string
}
const picked = <Events, Name extends keyof Events>(_base: new () => Events, _name: Name) =>
  class {} as new () => Pick<Events, Name>
export class PickedField extends picked(MarkedField, 'made') {}
export class PickedClass extends picked(MarkedClass, 'made') {}
export class MergedEvents {
  other!: string
}
export interface MergedEvents extends MarkedField {}
export class ExtendedEvents extends MarkedClass {}
export class PickedPlain extends picked(BaseEvents, 'ping') {}

t.test('a field keeps the attributes of its class, or start-up stops', async (t) => {
  for (const webhooks of [PickedField, PickedClass, MergedEvents]) {
    const options = { webhooks, audiences: { staff: {} } }
    for (const manifest of [undefined, await manifestOf(options)])
      t.match(
        (await startUpError(t, { ...options, manifest })).message,
        /made: .* attributes of this webhook would be lost/,
      )
  }
  await bothWays(t, { webhooks: ExtendedEvents }, (t, app) => t.equal(app.openapi().webhooks, undefined))
  await bothWays(t, { webhooks: PickedPlain }, (t, app) => t.ok(app.openapi().webhooks?.ping))
})

t.test('a mistake stops start-up', async (t) => {
  const mistakes: [object, RegExp][] = [
    [{ webhooks: new NoEvents() }, /"webhooks" must be a class/],
    [{ webhooks: [NoEvents] }, /"webhooks" must be a class/],
    [{ webhooks: NoEvents }, /names NoEvents .* no list of webhooks/],
    [{ webhooks: AnyEvents }, /no list of webhooks/],
    [{ webhooks: GenericEvents }, /abstract or generic/],
    [{ webhooks: FileEvents }, /FileEvents.made: its payload has a File/],
    [{ webhooks: VoidEvents }, /VoidEvents.done: /],
    [{ webhooks: NothingEvents }, /NothingEvents.done: .* write `null`/],
    [{ webhooks: PromisedEvents }, /PromisedEvents.done: /],
    [{ webhooks: RouteEvents }, /RouteEvents.made: a webhook takes no attribute but/],
    [{ webhooks: SecretEvents }, /SecretEvents.made: its whole payload is write-only/],
    [{ webhooks: UntypedEvents, strict: 'all' }, /UntypedEvents.made: /],
    [{ webhooks: ShopEvents, security }, /staff.alerted: @ApiAudience names the audience "staff"/],
    [{ webhooks: ShopEvents, audiences: { staff: {} } }, /names the scheme "signature"/],
  ]
  for (const [options, message] of mistakes) {
    const error = await startUpError(t, options).catch((started: Error) => started)
    t.match(error.message, message)
  }
})

t.test('without the option', async (t) => {
  const { app } = await startWatched(t, {})
  t.notOk('webhooks' in app.openapi())
  t.throws(() => app.webhookBody(ShopEvents, 'ping', ''), { message: /has no `webhooks` option/ })
  const own = await startApp(t, {}, { after: (app) => void app.decorate('webhookBody', () => 'mine') })
  t.equal(own.webhookBody(ShopEvents, 'ping', ''), 'mine', "the app's own method of that name stays")
})
