import t from 'tap'
import { parse } from 'yaml'
import {
  ApiAudience,
  ApiIgnore,
  ApiSecurity,
  ApiTag,
  type int,
  RouteOptions,
  RoutePrefix,
} from 'fastify-phalcon-openapi'
import { bothWays, startWatched } from '../harness/both-ways.js'
import { assertValidDocument } from '../harness/contract.js'
import { type Json, operationOf, responseSchemaOf, routesOf } from '../harness/document.js'
import { startApp, startUpError } from '../harness/start-app.js'

// Every name and text that belongs to the staff holds "staff", and likewise for partners.

interface Parcel {
  id: int
}
interface StaffRefund {
  parcel: Parcel
  note: StaffNote
}
interface StaffNote {
  text: string
}
interface PartnerRate {
  cents: int
}

export class ParcelController {
  @ApiSecurity('oauth', ['read'])
  getAction(id: int): Parcel {
    return { id }
  }

  @ApiAudience('staff')
  @ApiSecurity('oauth', ['staff:delete'])
  deleteAction(id: int, staffReason?: string) {
    void [id, staffReason]
  }

  @ApiAudience(['staff', 'partners'])
  @ApiTag('Inside')
  traceAction(id: int) {
    return { id }
  }

  @ApiAudience('staff')
  @ApiIgnore()
  @ApiTag('Staff tools')
  debugAction() {}
}

/** Refunds by the staff. */
@ApiAudience('staff')
@ApiSecurity('staffKey')
@ApiTag('Staff refunds')
@RoutePrefix('/staff-refunds')
export class RefundController {
  createAction(body: StaffRefund): StaffRefund {
    return body
  }
}

@RoutePrefix('/staff-credits')
export class CreditController extends RefundController {}

/** The staff's rates. */
@ApiAudience('staff')
export class RateController {
  @ApiAudience('partners')
  listAction(): PartnerRate[] {
    return []
  }
}

@RoutePrefix('/prices')
@RouteOptions({ constraints: { version: '1.0.0' } })
export class PriceController {
  listAction() {
    return { cents: 1 }
  }
}

@ApiAudience('staff')
@RoutePrefix('/prices')
@RouteOptions({ constraints: { version: '2.0.0' } })
export class StaffPriceController {
  listAction(staffOnly?: boolean) {
    return { staffCents: staffOnly ? 1 : 2 }
  }
}

@ApiAudience('partners')
@RoutePrefix('/prices')
@RouteOptions({ constraints: { version: '3.0.0' } })
export class PartnerPriceController {
  listAction() {
    return { partnerCents: 1 }
  }
}

const guard = (password: string) => async (request, reply) => {
  if (request.headers.password !== password) return reply.code(403).send()
}
const scopes = { read: 'Read', unused: 'No action asks for it', 'staff:delete': 'Delete' }
const options = {
  controllers: [
    StaffPriceController,
    PartnerPriceController,
    PriceController,
    ParcelController,
    RefundController,
    CreditController,
    RateController,
  ],
  strict: 'all',
  tags: ['Staff refunds', 'Staff tools', 'Staff jobs', 'Inside', 'Unused'].map((name) => ({ name })),
  security: {
    oauth: { type: 'oauth2', flows: { clientCredentials: { tokenUrl: '/token', scopes } } },
    staffKey: { type: 'apiKey', in: 'header', name: 'x-staff-key' },
    partnerSignature: { type: 'apiKey', in: 'header', name: 'x-signature' },
    partnerKey: { type: 'apiKey', in: 'header', name: 'x-partner-key' },
    unused: { type: 'http', scheme: 'basic' },
  },
  authenticate: { oauth: 'external', staffKey: 'external' },
  docs: { onRequest: guard('main') },
  audiences: {
    staff: { title: 'Back office', description: 'For us', docs: { onRequest: guard('staff') } },
    partners: {},
  },
  transformDocument(document, audience) {
    document.info['x-made-for'] = audience ?? 'everyone'
  },
}

async function addPlainRoutes(app) {
  app.addSchema({ $id: 'PartnerStock', type: 'object' })
  const stock = {
    'x-audience': 'partners',
    security: [{ partnerKey: [] }],
    callbacks: {
      done: {
        '{$request.query.url}': {
          post: { security: [{ partnerSignature: [] }], responses: { 200: { description: 'OK' } } },
        },
      },
    },
    response: { 200: { $ref: 'PartnerStock#' } },
  }
  app.get('/partner-stock', { schema: stock }, async () => ({}))
  app.get('/health', { schema: { 'x-audience': ['staff', 'partners'] } }, async () => 'ok')
  app.get('/spec', { schema: { hide: true } }, app.openapi)
  await app.register(async (scope) => {
    scope.addHook('onRoute', (route) => {
      route.schema = { ...route.schema, 'x-audience': 'staff' }
    })
    scope.post('/staff-jobs', { schema: { tags: ['Staff jobs'] } }, async () => '')
  })
}

async function checkDocuments(t, app) {
  const [main, staff, partners]: Json[] = [app.openapi(), app.openapi('staff'), app.openapi('partners')]
  const get = (url: string, password?: string) => app.inject({ url, headers: password ? { password } : {} })

  await t.test('each document has its own operations and the unmarked ones', async (t) => {
    await assertValidDocument(t, staff)
    await assertValidDocument(t, partners)
    const unmarked = ['GET /parcels/{id}', 'GET /prices']
    const shared = [...unmarked, 'GET /health', 'POST /parcels/{id}/trace']
    const ofStaff = ['DELETE /parcels/{id}', 'POST /staff-credits', 'POST /staff-jobs', 'POST /staff-refunds']
    t.strictSame(routesOf(main), unmarked)
    t.strictSame(routesOf(staff), [...shared, ...ofStaff].toSorted())
    t.strictSame(routesOf(partners), [...shared, 'GET /partner-stock', 'GET /rates'].toSorted())
    t.match(staff.info, { title: 'Back office', description: 'For us', 'x-made-for': 'staff' })
    t.match(partners.info, { title: 'Test API', 'x-made-for': 'partners' })
    t.equal(main.info['x-made-for'], 'everyone')
  })

  await t.test(
    'a tag, a scheme or a scope goes where it is used, and stays if nothing uses it',
    async (t) => {
      const partsOf = ({ tags, components: { securitySchemes } }: Json) => ({
        tags: tags
          .map(({ name }) => name)
          .filter((name) => /Staff (?:refunds|jobs)|Inside|Unused/.test(name)),
        schemes: Object.keys(securitySchemes),
        scopes: Object.keys(securitySchemes.oauth.flows.clientCredentials.scopes),
      })
      t.strictSame(partsOf(main), {
        tags: ['Unused'],
        schemes: ['oauth', 'unused'],
        scopes: ['read', 'unused'],
      })
      t.strictSame(partsOf(staff), {
        tags: ['Staff refunds', 'Staff jobs', 'Inside', 'Unused'],
        schemes: ['oauth', 'staffKey', 'unused'],
        scopes: Object.keys(scopes),
      })
      t.strictSame(partsOf(partners).schemes, ['oauth', 'partnerSignature', 'partnerKey', 'unused'])
    },
  )

  await t.test('no form of a document names anything of another audience', async (t) => {
    const served = [
      [main, 'main', '/docs', '/api/openapi.json', /staff|partner|inside/i],
      [staff, 'staff', '/staff/docs', '/staff/openapi.json', /partner/i],
      [partners, 'main', '/partners/docs', '/partners/openapi.json', /staff/i],
    ] as const
    for (const [document, password, page, spec, foreign] of served) {
      for (const url of [spec, `${page}/json`, `${page}/yaml`])
        t.strictSame(parse((await get(url, password)).body), document, url)
      for (const url of [
        spec,
        page,
        `${page}/json?samples`,
        `${page}/yaml?samples`,
        `${page}/static/swagger-initializer.js`,
      ]) {
        const { statusCode, body } = await get(url, password)
        t.equal(statusCode, 200, url)
        t.notMatch(body, foreign, url)
        t.equal((await get(url, password === 'main' ? 'staff' : 'main')).statusCode, 403, `${url} is guarded`)
      }
      t.match((await get(page, password)).body, `<title>${document.info.title}</title>`)
      t.strictSame(routesOf((await get(`${page}/json?samples`, password)).json()), routesOf(document))
    }
  })

  await t.test('a document merges only the versions that its readers may see', async (t) => {
    const versionsOf = (document: Json) =>
      operationOf(document, 'GET /prices').parameters.at(-1).schema.examples
    t.strictSame([main, staff, partners].map(versionsOf), [['1.0.0'], ['2.0.0', '1.0.0'], ['3.0.0', '1.0.0']])
    t.strictSame(responseSchemaOf(main, 'GET /prices').required, ['cents'])
  })

  await t.test('an audience guards nothing', async (t) => {
    t.equal((await app.inject({ method: 'DELETE', url: '/parcels/1' })).statusCode, 204)
  })

  await t.test('app.openapi refuses an unknown name, and still serves as a handler', async (t) => {
    for (const name of ['Staff', '', 'constructor'])
      t.throws(() => app.openapi(name), {
        code: 'FST_PHALCON_UNKNOWN_AUDIENCE',
        message: /one of: staff, partners/,
      })
    t.strictSame((await get('/spec')).json(), main)
  })
}

t.test('three audiences of one app', (t) => bothWays(t, options, checkDocuments, { after: addPlainRoutes }))

t.test('where an audience is served', async (t) => {
  const statuses = async (options: object, urls: string[]) => {
    const app = await startApp(t, options)
    return Promise.all(urls.map(async (url) => (await app.inject(url)).statusCode))
  }
  const urls = ['/docs', '/staff/docs', '/staff/openapi.json']
  t.strictSame(await statuses({ audiences: { staff: { docs: false } } }, urls), [200, 404, 404])
  t.strictSame(await statuses({ docs: false, audiences: { staff: {} } }, urls), [404, 404, 404])
  t.strictSame(await statuses({ docs: false, audiences: { staff: { docs: {} } } }, urls), [404, 200, 200])
  const guarded = (docs: object) => ({ docs: { onRequest: guard('main') }, audiences: { staff: { docs } } })
  t.strictSame(await statuses(guarded({ onRequest: [] }), urls), [403, 200, 200])
  t.strictSame(
    await statuses(guarded({ onRequest: undefined, path: '/office' }), [...urls, '/office']),
    [403, 404, 403, 403],
  )

  const proxied = await startApp(t, {
    docs: { publicPrefix: '/shop' },
    audiences: { staff: {}, ops: { docs: false } },
  })
  t.match((await proxied.inject('/staff/docs')).body, '/shop/staff/docs/static/')
  for (const name of ['staff', 'ops']) t.strictSame(proxied.openapi(name).servers, [{ url: '/shop' }])
})

export class Product {
  @ApiAudience('staff') cost!: int
}
@ApiAudience('staff')
export class Margin {
  cents!: int
}
export class ProductController {
  listAction(): Partial<Product>[] {
    return []
  }
}
export class MarginController {
  listAction(): Margin[] {
    return []
  }
}
@ApiAudience('staff')
export class OwnRateController extends RateController {}
export class TaggedController {
  /** @audience staff */
  listAction() {}
}
export class StrayController {
  listAction() {}
  @ApiAudience('staff') refund() {}
}

t.test('a mistake stops start-up', async (t) => {
  const audiences = { staff: {} }
  const mistakes: [object, RegExp][] = [
    [
      { controllers: [RateController], audiences },
      /listAction: @ApiAudience names the audience "partners".*one of: staff/,
    ],
    [{ controllers: [StaffPriceController] }, /@ApiAudience names the audience "staff".*Add it there\./],
    [{ controllers: [ProductController], audiences }, /\.cost: @ApiAudience cannot hide a type or a field/],
    [{ controllers: [MarginController], audiences }, /@ApiAudience cannot hide a type or a field/],
    [{ controllers: [StrayController], audiences }, /refund: it has a route attribute, but is no action/],
    [
      { controllers: [OwnRateController], audiences: { staff: {}, partners: {} } },
      /is for staff, but .* RateController.listAction would show it to partners/,
    ],
    [{ controllers: [TaggedController], audiences }, /the docblock tag @audience hides nothing/],
    [{ audiences: ['staff'] }, /"audiences" must be an object/],
    [{ audiences: { staff: true } }, /"audiences.staff" must be an object, such as \{\}, but is true/],
    [{ audiences: { 'back office': {} } }, /"audiences.back office" must be named with/],
    [{ audiences: { staff: { onRequest() {} } } }, /"audiences.staff.onRequest" is unknown/],
    [{ audiences: { staff: { docs: { path: 'office' } } } }, /"audiences.staff.docs.path" must be a path/],
    [{ audiences: { api: {} } }, /"audiences.api.docs" would serve \/api\/docs, which belongs to another/],
  ]
  for (const [options, message] of mistakes) t.match((await startUpError(t, options)).message, message)

  for (const [written, message] of [
    [['staff', 'staf'], /GET \/jobs: its x-audience names the audience "staf"/],
    [[], /must be a name or a list of names, but is \[\]/],
    [true, /must be a name or a list of names, but is true/],
  ] as const) {
    const after = (app) => void app.get('/jobs', { schema: { 'x-audience': written } }, async () => '')
    t.match((await startUpError(t, { audiences }, { after })).message, message)
  }
  const misspelled = (app) => void app.get('/jobs', { schema: { 'x-audiences': ['staff'] } }, async () => '')
  t.match(
    (await startUpError(t, { audiences }, { after: misspelled })).message,
    /"x-audiences", which is not read/,
  )
  const mark = { 'x-audience': 'staff' }
  const field = { type: 'object', properties: { cost: { type: 'integer', ...mark } } }
  const strays: [(app) => unknown, RegExp][] = [
    [(app) => app.get('/jobs', mark, async () => ''), /not read among its options/],
    [(app) => app.get('/jobs', { config: mark }, async () => ''), /not read among its options/],
    [
      (app) => app.get('/jobs', { schema: { response: { 200: field } } }, async () => ''),
      /cannot hide a type or a field/,
    ],
    [
      (app) => app.addSchema({ $id: 'Job', ...field }).get('/jobs', async () => ''),
      /cannot hide a type or a field/,
    ],
  ]
  for (const [add, message] of strays)
    t.match((await startUpError(t, { audiences }, { after: (app) => void add(app) })).message, message)
  const before = (app) =>
    void app.addHook('onRoute', (route) => void (route.schema = { ...route.schema, ...mark }))
  t.match(
    (await startUpError(t, { audiences, controllers: [PriceController] }, { before })).message,
    /it is an action/,
  )
  for (const args of [[], [[]], [''], ['staff', 'partners'], [Product, {}]])
    t.throws(() => Reflect.apply(ApiAudience, undefined, args), { code: 'FST_PHALCON_INVALID_ATTRIBUTE' })
})

t.test('an app with no audiences publishes an x-audience as before, and is told so', async (t) => {
  const after = (app) => void app.get('/jobs', { schema: { 'x-audience': 'internal' } }, async () => '')
  const { app, warnings } = await startWatched(t, { strict: true }, { after })
  t.equal(operationOf(app.openapi(), 'GET /jobs')['x-audience'], 'internal')
  t.match(warnings, {
    length: 1,
    0: { code: 'FST_PHALCON_UNKNOWN_AUDIENCE', text: /stays in the main document/ },
  })
})
