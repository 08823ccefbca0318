import cookie from '@fastify/cookie'
import t from 'tap'
import type * as api from 'fastify-phalcon-openapi'
import { ApiSecurity, Get, Max, phalconStyleOpenApi, Validate } from 'fastify-phalcon-openapi'
import type {
  Body,
  Cookie,
  Header,
  Header as From,
  int,
  Path,
  Principal,
  Query,
} from 'fastify-phalcon-openapi'
import { Alpha } from 'fastify-phalcon-openapi/validation'
import { z } from 'zod'
import { bothWays } from '../../harness/both-ways.js'
import { assertDocumented } from '../../harness/contract.js'
import { type Json, operationOf, routesOf } from '../../harness/document.js'
import { doesNotApply, hostOptions } from '../../harness/host.js'
import { answerOf, errorsOf, send } from '../../harness/send.js'
import { newApp, startApp, startUpError } from '../../harness/start-app.js'

/** @format uuid */
type Uuid = string
/**
 * Makes a retry safe.
 * @minLength 3
 */
type Key = Header<string, 'Idempotency-Key'>
type Named<Name extends string, Value = int> = From<Value, Name>
interface User {
  name: string
}
type Me = Principal<User>

export class Tracing {
  @Validate(new Alpha()) traceName?: string
  @Max(5) retryCount: int = 0
  'X-Flags'?: string[]
}

export class Place {
  country!: 'de' | 'fr'
  @Max(99_999) zip!: int
}

export class OrderController {
  createAction(body: { sku: string }, key: Key, dryRun: Query<boolean> = false) {
    return { body, key, dryRun }
  }
  listAction(acceptLanguage?: Header<string>, cart?: Cookie<int>, seen: Cookie<string[], 'seen-ids'> = []) {
    return { acceptLanguage, cart, seen }
  }
  getTraceAction(tracing: Header<Tracing>, prefs: Cookie<{ darkMode?: boolean }>) {
    return { tracing, prefs, isInstance: tracing instanceof Tracing }
  }
  getKindsAction(
    requestId: api.Header<Uuid> | undefined,
    count: Named<'X-Count'> | null,
    mode: import('fastify-phalcon-openapi').Header<'a' | 'b' | null, 'ETag'>,
    ifModifiedSince?: Header<Date>,
  ) {
    return { requestId, count, mode, ifModifiedSince }
  }
  renameAction(name: string, notify: Query<boolean, 'send-mail'>) {
    return { name, notify }
  }
  deleteManyAction(ids: Body<int[]>, reason?: string) {
    received = { ids, reason }
  }
  noteAction(note: Body<unknown>) {
    return { note }
  }
}

export class ProfileController {
  followAction(username: Path<string>) {
    return { username }
  }
  getAction(verbose: Query<boolean> = false, name: Path<string, 'username'>) {
    return { name, verbose }
  }
  getCommentsAction(username: Path<string>, id: int) {
    return { username, id }
  }
  @Get('/near/{country}/{zip}/{radius}') nearAction(place: Path<Place>, radius: int) {
    return { place, radius, isInstance: place instanceof Place }
  }
  @Get('/{id}/files/{file*}') fileAction(id: int, file: string) {
    return { id, file }
  }
  @ApiSecurity('key') whoAction(user: Me, text: string) {
    return { user, text }
  }
}

class Base<Id> {
  getAction(id: Id) {
    return { id }
  }
}
class Middle<Id> extends Base<Id> {}
export class DeviceController extends Middle<Header<int, 'Device-Id'>> {}

let received: unknown
const options = {
  controllers: [OrderController, ProfileController, DeviceController],
  strict: true,
  security: { key: { type: 'apiKey', in: 'header', name: 'key' } },
  authenticate: { key: () => ({ name: 'Ada' }) },
}
const uuid = '3fa85f64-5717-4562-b3fc-2c963f66afa6'

type Row = [request: string, headers: Record<string, string>, body: unknown, expected: object]

const accepted: Row[] = [
  [
    'POST /orders?dryRun=True',
    { 'idempotency-key': 'abc' },
    { sku: 'a' },
    { body: { sku: 'a' }, key: 'abc', dryRun: true },
  ],
  ['GET /orders', {}, undefined, { seen: [] }],
  [
    'GET /orders',
    { 'accept-language': 'de, en', cookie: '__proto__=1; cart=7; seen-ids=a%20b,c' },
    undefined,
    { acceptLanguage: 'de, en', cart: 7, seen: ['a b', 'c'] },
  ],
  [
    'GET /orders/trace',
    { 'trace-name': 'abc', 'x-flags': 'a, b', cookie: 'darkMode=1' },
    undefined,
    {
      tracing: { traceName: 'abc', retryCount: 0, 'X-Flags': ['a', 'b'] },
      prefs: { darkMode: true },
      isInstance: true,
    },
  ],
  ['GET /orders/kinds', {}, undefined, { count: null, mode: null }],
  [
    'GET /orders/kinds',
    { 'request-id': uuid, 'x-count': '3', etag: 'a', 'if-modified-since': 'Sun, 06 Nov 1994 08:49:37 GMT' },
    undefined,
    { requestId: uuid, count: 3, mode: 'a', ifModifiedSince: '1994-11-06T08:49:37.000Z' },
  ],
  ['POST /orders/rename?send-mail=0', {}, { name: 'n', notify: true }, { name: 'n', notify: false }],
  ['POST /orders/note', {}, 'text', { note: 'text' }],
  ['POST /profiles/ada/follow', {}, undefined, { username: 'ada' }],
  ['GET /profiles/ada?verbose=1', {}, undefined, { name: 'ada', verbose: true }],
  ['GET /profiles/ada/comments/4', {}, undefined, { username: 'ada', id: 4 }],
  [
    'GET /profiles/near/de/10115/5',
    {},
    undefined,
    { place: { country: 'de', zip: 10115 }, radius: 5, isInstance: true },
  ],
  ['GET /profiles/1/files/a/b%20c/d.txt', {}, undefined, { id: 1, file: 'a/b c/d.txt' }],
  ['GET /profiles/1/files/a%2Fb', {}, undefined, { id: 1, file: 'a/b' }],
  [
    'POST /profiles/who?user=Eve',
    {},
    { text: 'hi', user: { name: 'Eve' } },
    { user: { name: 'Ada' }, text: 'hi' },
  ],
  ['GET /devices', { 'device-id': '9' }, undefined, { id: 9 }],
]

const refused: Row[] = [
  [
    'POST /orders?dryRun=no',
    {},
    {},
    ['sku is required', 'dryRun must be of type boolean', 'Idempotency-Key is required'],
  ],
  [
    'POST /orders',
    { 'idempotency-key': 'a' },
    { sku: 'a' },
    ['Idempotency-Key must be at least 3 characters'],
  ],
  ['GET /orders', { cookie: 'cart=x' }, undefined, ['cart must be of type integer']],
  ['GET /orders/trace', { 'retry-count': '6' }, undefined, ['retry-count must be at most 5']],
  ['GET /orders/trace', { 'trace-name': '1' }, undefined, ['trace-name must contain only letters']],
  [
    'GET /orders/kinds',
    { 'request-id': 'x', 'x-count': '1.5', etag: 'c' },
    undefined,
    ['request-id must be a valid uuid', 'X-Count must be of type integer', 'ETag must be one of: a, b'],
  ],
  ['POST /orders/rename', {}, { name: 'n' }, ['send-mail is required']],
  ['DELETE /orders/many', {}, undefined, ['body is required']],
  ['DELETE /orders/many', {}, ['1'], ['[0] must be of type integer']],
]

t.test('markers say where a parameter comes from', (t) =>
  bothWays(t, options, async (t, app) => {
    for (const [request, headers, body, expected] of accepted)
      t.strictSame(
        (await send(app, request, body, headers)).json(),
        expected,
        `${request} ${Object.keys(headers)}`,
      )
    for (const [request, headers, body, expected] of refused)
      t.strictSame(errorsOf(await send(app, request, body, headers)), expected, String(expected))

    await send(app, 'DELETE /orders/many?reason=old', [1, 2])
    t.strictSame(received, { ids: [1, 2], reason: 'old' }, 'Body works on DELETE')
    for (const url of ['/profiles/near/it/1/5', '/profiles/near/de/100000/5', '/profiles/1/files/'])
      t.equal((await app.inject(url)).statusCode, 404, `${url} names nothing`)

    const document = app.openapi()
    const listed = (route: string) =>
      operationOf(document, route).parameters.map(
        (each: Json) => `${each.in} ${each.name}${each.required ? '' : '?'}`,
      )
    t.strictSame(listed('POST /orders'), ['query dryRun?', 'header Idempotency-Key'])
    t.strictSame(listed('GET /orders'), ['header accept-language?', 'cookie cart?', 'cookie seen-ids?'])
    t.strictSame(listed('GET /orders/trace'), [
      'header trace-name?',
      'header retry-count?',
      'header X-Flags?',
      'cookie darkMode?',
    ])
    t.strictSame(listed('GET /profiles/{id}/files/{file}'), ['path id', 'path file'])
    t.strictSame(operationOf(document, 'POST /orders').parameters[1].schema, {
      type: 'string',
      minLength: 3,
      description: 'Makes a retry safe.',
    })
    t.strictSame(
      operationOf(document, 'GET /orders').parameters[0].schema,
      { type: 'string' },
      "a marker's own docblock is not published",
    )
    t.equal(
      operationOf(document, 'POST /profiles/who').parameters,
      undefined,
      'the principal is not documented',
    )
    t.ok(routesOf(document).includes('GET /profiles/{username}/comments/{id}'))
    t.ok(operationOf(document, 'GET /devices').responses[422], 'a header alone implies a 422')
    assertDocumented(t, app, 'GET /devices', await app.inject('/devices'))
  }),
)

t.test("the app's own cookie parser is used where there is one", async (t) => {
  const parseOptions: object = { decode: (text: string) => text.replace('seven', '7') }
  const app = await startApp(t, options, { before: (host) => host.register(cookie, { parseOptions }) })
  t.equal((await send(app, 'GET /orders', undefined, { cookie: 'cart=seven' })).json().cart, 7)
})

export class TenantController {
  getAction(tenant: Path<int>, id: int) {
    return { tenant, id }
  }
}

t.test("Path takes a placeholder of the scope's prefix", async (t) => {
  const app = newApp(t)
  let openapi!: () => Json
  await app.register(
    async (scope) => {
      await scope.register(phalconStyleOpenApi, {
        title: 'T',
        version: '1',
        docs: false,
        controllers: [TenantController],
        ...hostOptions,
      })
      openapi = scope.openapi
    },
    { prefix: '/:tenant' },
  )
  t.strictSame(answerOf(await app.inject('/3/tenants/4')), [200, { tenant: 3, id: 4 }])
  const { parameters } = operationOf(openapi(), 'GET /{tenant}/tenants/{id}')
  t.strictSame(
    parameters.map(({ name, schema }: Json) => `${name} ${schema.type}`),
    ['tenant integer', 'id integer'],
  )
})

export const Signed = z.object({ signedBy: z.string().refine(async (name) => name === 'ada', 'is unknown') })

export class LetterController {
  createAction(body: z.infer<typeof Signed>, headers: Header<z.infer<typeof Signed>>, copies: int) {
    return { body, headers, copies }
  }
}

t.test('schemas that wait are judged together with the rest', async (t) => {
  const app = await startApp(t, { controllers: [LetterController] })
  const post = (name: string, copies: string) =>
    send(app, `POST /letters?copies=${copies}`, { signedBy: name }, { 'signed-by': name })
  t.strictSame((await post('ada', '2')).json(), {
    body: { signedBy: 'ada' },
    headers: { signedBy: 'ada' },
    copies: 2,
  })
  t.strictSame(
    errorsOf(await post('eve', 'x')).map((text) => text.split(' ')[0]),
    ['signedBy', 'copies', 'signed-by'],
  )
})

interface Smuggled {
  user: Me
}
export class InFieldController {
  createAction(_body: { nested: Smuggled[] }) {}
}
export class InUtilityController {
  createAction(_user: NonNullable<Me>) {}
}
export class BorrowedController {
  createAction(_user: Parameters<ProfileController['whoAction']>[0]) {}
}
export class InUnionController {
  listAction(_limit: Header<int> | 'all') {}
}
function crud<Id>() {
  return class {
    createAction(_id: Id) {}
  }
}
export class InMixinController extends crud<Me>() {}
const Made = crud<Me>()
export class InConstantController extends Made {}
const Mixed = <Class extends new (...none: any[]) => object>(Parent: Class) => class extends Parent {}
export class BelowMixinController extends Mixed(Base<Me>) {}
export class WideNameController {
  listAction(_key: Header<string, string>) {}
}
export class BadNameController {
  listAction(_key: Header<string, 'a b'>) {}
}
export class TwiceController {
  listAction(_one: Header<string, 'ETag'>, _other: Header<string, 'etag'>) {}
}
export class DeepHeaderController {
  listAction(_headers: Header<{ inner: { a: string } }>) {}
}
export class GetBodyController {
  listAction(_ids: Body<int[]>) {}
}
export class TwoBodiesController {
  createAction(_ids: Body<int[]>, _other: { a: string }) {}
}
export class NoPlaceholderController {
  @Get('/all') listAction(_name: Path<string>) {}
}

t.test('a marker that cannot work stops start-up', async (t) => {
  if (doesNotApply(t, { bundle: '`build` refuses these classes, so no bundle has them' })) return
  const noEffect = /Principal<User> \(.*markers\.test\.ts:\d+\) has no effect where it stands/
  for (const [controller, message] of [
    [InFieldController, noEffect],
    [InUtilityController, noEffect],
    [InMixinController, noEffect],
    [InConstantController, noEffect],
    [BelowMixinController, noEffect],
    [BorrowedController, /has no effect where it stands/],
    [InUnionController, /Header<int> .* has no effect/],
    [WideNameController, /second argument of Header<string, string> must be a text literal/],
    [BadNameController, /the header a b has a name that HTTP does not allow/],
    [TwiceController, /the header etag is declared twice/],
    [DeepHeaderController, /the header inner must be a scalar/],
    [GetBodyController, /a GET has no body/],
    [TwoBodiesController, /a request has one body/],
    [NoPlaceholderController, /no placeholder \{_name\}/],
  ] as const) {
    const error = await startUpError(t, { controllers: [controller] })
    t.match(error, { code: 'FST_PHALCON_INVALID_ACTION', message }, controller.name)
  }
  for (const path of ['/{a*}/b', '/x{a*}', '/*']) t.throws(() => Get(path), /a path such as/, path)
})
