import { inspect } from 'node:util'
import { Get, type int, Post } from 'fastify-phalcon-openapi'
import t from 'tap'
import type * as v from 'valibot'
import { z } from 'zod'
import { bothWays, startWatched } from '../../harness/both-ways.js'
import { assertDocumented, documentAccepts } from '../../harness/contract.js'
import { bodySchemaOf, parametersOf, resolveRef, responseSchemaOf } from '../../harness/document.js'
import { answerOf, assertBlames, errorsOf, send } from '../../harness/send.js'
import type * as S from './fixtures/standard-schemas.js'
import type { schemas } from './fixtures/standard-schemas.js'

type SignUp = z.infer<typeof S.ZodSignUp>
type Address = z.output<(typeof schemas)['address']>
type Of<Schema extends z.ZodType> = z.infer<Schema>

export class Shipment {
  weight!: int
  to!: Address
  stops: Address[] = []
  from?: Address | null
  nick?: z.infer<typeof schemas.nick> | 'me'
  contact?: SignUp['email']
}

const got = (value: unknown) => ({
  got: inspect(value, { sorted: true, breakLength: Infinity, depth: 9, compact: 9 }),
})

export class LibraryController {
  @Post('/zod') zodAction(body: SignUp) {
    return got(body)
  }
  @Post('/generic') genericAction(body: Of<typeof S.ZodSignUp>) {
    return got(body)
  }
  @Post('/valibot') valibotAction(body: v.InferOutput<typeof S.ValibotSignUp>) {
    return got(body)
  }
  @Post('/described') describedAction(body: v.InferOutput<typeof S.DescribedSignUp>) {
    return got(body)
  }
  @Post('/ark') arkAction(body: typeof S.ArkSignUp.infer) {
    return got(body)
  }
  @Post('/input') inputAction(body: z.input<typeof S.ZodSignUp>) {
    return got(body)
  }
  @Post('/zod-part') zodPartAction(body: Partial<SignUp>) {
    return got(body)
  }
  @Post('/zod-omit') zodOmitAction(body: Omit<SignUp, 'tags'>) {
    return got(body)
  }
  @Post('/valibot-part') valibotPartAction(body: Partial<v.InferOutput<typeof S.ValibotSignUp>>) {
    return got(body)
  }
  @Post('/ark-part') arkPartAction(body: Partial<typeof S.ArkSignUp.infer>) {
    return got(body)
  }
  @Post('/nested') nestedAction(body: Shipment) {
    return got(body)
  }
  @Post('/async') asyncAction(body: z.infer<typeof schemas.handle>, dryRun?: boolean) {
    return got([body, dryRun])
  }
  @Post('/times') timesAction(body: z.infer<typeof S.Times>) {
    return got(body)
  }
  @Post('/tree') treeAction(body: z.infer<typeof S.Category>): z.infer<typeof S.Category> {
    return body
  }
  @Post('/pay') payAction(body: z.infer<typeof S.Payment>[]) {
    return got(body)
  }
  @Post('/loose') looseAction(body: z.infer<typeof S.Loose>) {
    return got(body)
  }
  @Post('/avatar') avatarAction(body: z.infer<typeof S.Avatar>) {
    return got([body.image.size, body.title])
  }
  @Post('/passwords') passwordsAction(body: z.infer<typeof S.Passwords>) {
    return got(body)
  }
  @Get('/zod') zodQueryAction(query: z.infer<typeof S.ZodSearch>) {
    return got(query)
  }
  @Get('/valibot') valibotQueryAction(query: v.InferOutput<typeof S.ValibotSearch>) {
    return got(query)
  }
  @Get('/ark') arkQueryAction(query: typeof S.ArkSearch.infer) {
    return got(query)
  }
  @Get('/nicks/{nick}') nickAction(nick: z.infer<typeof schemas.nick>) {
    return got(nick)
  }
  @Get('/account') accountAction(): z.infer<typeof S.Account> {
    const row = { id: 1, at: new Date(0), email: 'a@b.co', password: 'secret', isAdmin: true }
    return row
  }
}

const mail = 'ann@example.com'
const accepted: [string, unknown, string][] = [
  ...['zod', 'generic', 'valibot', 'described', 'ark', 'zod-omit'].map((path): [string, unknown, string] => [
    `POST /${path}`,
    { email: mail, isAdmin: true },
    `{ email: '${mail}', role: 'member' }`,
  ]),
  ['POST /input', { email: mail, isAdmin: true }, `{ email: '${mail}' }`],
  ['POST /zod-part', {}, '{}'],
  ['POST /valibot-part', {}, '{}'],
  ['POST /ark-part', { role: 'x' }, "{ role: 'x' }"],
  [
    'POST /nested',
    { weight: 1, to: { zip: '12345', x: 1 }, stops: [{ zip: '00000' }], from: null, nick: ' ANN ' },
    `${Shipment.name} { from: null, nick: 'ann', stops: [ { zip: '00000' } ], to: { zip: '12345' }, weight: 1 }`,
  ],
  [
    'POST /nested',
    { weight: 1, to: { zip: '12345' }, nick: 'me' },
    `${Shipment.name} { nick: 'me', stops: [], to: { zip: '12345' }, weight: 1 }`,
  ],
  ['POST /async?dryRun=true', { name: 'ann' }, "[ { name: 'ann' }, true ]"],
  [
    'POST /times',
    { strict: '2027-01-01T00:00:00Z', coerced: '2027-01-02', big: '12', length: 'abc' },
    '{ big: 12n, coerced: 2027-01-02T00:00:00.000Z, length: 3, strict: 2027-01-01T00:00:00.000Z }',
  ],
  ['POST /pay', [{ kind: 'cash', last4: 1 }], "[ { kind: 'cash' } ]"],
  ['POST /loose', { name: 'a', more: [1] }, "{ more: [ 1 ], name: 'a' }"],
  ['GET /zod', undefined, '{ size: 10 }'],
  [
    'GET /zod?size=5&exact=yes&ids=1&since=2027-01-01',
    undefined,
    '{ exact: true, ids: [ 1 ], since: 2027-01-01T00:00:00.000Z, size: 5 }',
  ],
  ['GET /valibot?size=5', undefined, '{ size: 5 }'],
  ['GET /ark?size=5', undefined, '{ size: 5 }'],
  ['GET /nicks/ANN', undefined, "'ann'"],
]

const refused: [string, unknown, string][] = [
  ...[
    'zod',
    'generic',
    'valibot',
    'described',
    'ark',
    'input',
    'zod-part',
    'valibot-part',
    'ark-part',
  ].flatMap((path): [string, unknown, string][] => [
    [`POST /${path}`, { email: 'nope' }, 'email'],
    [`POST /${path}`, { email: mail, tags: ['ab', 'c'] }, 'tags[1]'],
  ]),
  ['POST /zod', {}, 'email'],
  ['POST /valibot', 5, 'body'],
  ['POST /nested', { weight: 1, to: { zip: '12345' }, from: { zip: '1' } }, 'from.zip'],
  ['POST /nested', { weight: 1, to: null }, 'to'],
  ['POST /nested', { weight: 1 }, 'to'],
  ['POST /nested', { weight: 1, to: { zip: '12345' }, nick: 'a' }, 'nick'],
  ['POST /nested', { weight: 1, to: { zip: '12345' }, contact: 'nope' }, 'contact'],
  ['POST /tree', { name: 'a', children: [{ name: '', children: [] }] }, 'children[0].name'],
  ['POST /pay', [{ kind: 'card', last4: '1' }], '[0].last4'],
  ['POST /passwords', { first: 'a', second: 'b', note: 'ok' }, 'second'],
  ['GET /zod?size=51', undefined, 'size'],
  ['GET /valibot?size=51', undefined, 'size'],
  ['GET /ark?size=1.5', undefined, 'size'],
]

t.test('a Standard Schema decides, and describes itself', (t) =>
  bothWays(t, { controllers: [LibraryController] }, async (t, app, warnings) => {
    const at = (route: string): string => route.replace(' ', ' /libraries')
    t.strictSame(warnings, [])
    for (const [route, body, expected] of accepted)
      t.strictSame(
        (await send(app, at(route), body)).json(),
        { got: expected },
        `${route} gives the action the output`,
      )
    for (const [route, body, field] of refused)
      assertBlames(t, await send(app, at(route), body), field, `${route} blames ${field}`)

    t.strictSame(
      errorsOf(
        await send(app, at('POST /nested'), { weight: 1.5, to: { zip: '12345' }, stops: [{}], nick: 5 }),
      ),
      [
        'weight must be of type integer',
        'stops[0].zip is not valid: Invalid input: expected string, received undefined',
        'nick is not valid: Invalid input: expected string, received number',
      ],
      "a library's issues join our own, in field order",
    )
    t.strictSame(
      errorsOf(await send(app, at('POST /async?dryRun=7'), { name: 'taken' })),
      ['name must be free', 'dryRun must be of type boolean'],
      'an asynchronous refusal joins those of the query',
    )
    const many = Array.from({ length: 500 }, () => ({ kind: 'gold' }))
    t.equal(errorsOf(await send(app, at('POST /pay'), many)).length, 101, 'the list of issues is capped')
    t.equal((await send(app, at('GET /nicks/a'))).statusCode, 404, 'a refused path names nothing')

    const upload = (bytes: string) => {
      const payload = new FormData()
      payload.set('image', new File([bytes], 'a.png'))
      payload.set('title', 'Me')
      return app.inject({ method: 'POST', url: '/libraries/avatar', payload })
    }
    t.strictSame((await upload('abc')).json(), { got: "[ 3, 'Me' ]" }, 'z.file() is an upload')
    assertBlames(t, await upload('abcde'), 'image', 'and Zod judges it')

    const document = app.openapi()
    for (const path of ['zod', 'described', 'ark']) {
      const { properties, required } = resolveRef(document, bodySchemaOf(document, at(`POST /${path}`)))
      t.has(
        properties,
        { email: { format: 'email' }, role: { default: 'member' } },
        `${path} describes itself`,
      )
      t.strictSame(required, ['email'])
    }
    t.strictSame(
      JSON.parse(JSON.stringify(bodySchemaOf(document, at('POST /valibot')))),
      {
        type: 'object',
        required: ['email'],
        properties: {
          email: { type: 'string' },
          role: { type: 'string' },
          tags: { type: 'array', items: { type: 'string' } },
        },
      },
      'a schema without a description is documented by its input type',
    )
    t.has(bodySchemaOf(document, at('POST /times')).properties, {
      strict: { format: 'date-time' },
      coerced: { format: 'date-time' },
      big: { type: 'string' },
      length: { type: 'string' },
    })
    t.has(parametersOf(document, at('GET /zod'), 'query').size, {
      required: false,
      schema: { maximum: 50, default: 10 },
    })
    t.notOk(documentAccepts(app, at('POST /nested'), { weight: 1, to: { zip: '1' } }))
    t.notOk(documentAccepts(app, at('POST /tree'), { name: 'a', children: [{ name: '', children: [] }] }))

    const tree = { name: 'a', children: [{ name: 'b', children: [] }] }
    t.strictSame((await send(app, at('POST /tree'), tree)).json(), tree)
    const account = await send(app, at('GET /account'))
    t.strictSame(answerOf(account), [200, { id: 1, at: '1970-01-01T00:00:00.000Z', email: 'a@b.co' }])
    t.has(responseSchemaOf(document, at('GET /account')).properties, {
      id: { type: 'integer' },
      email: { format: 'email' },
    })
    assertDocumented(t, app, at('GET /account'), account)
  }),
)

// oxlint-disable-next-line no-unused-vars -- only its type is used
const Private = z.object({ email: z.email() })
const makeSchema = () => z.email()

export class DoubtController {
  @Post('/private') privateAction(body: z.infer<typeof Private>) {
    return body
  }
  @Post('/made') madeAction(body: { email: z.infer<ReturnType<typeof makeSchema>> }) {
    return body
  }
  @Post('/part') partAction(body: Omit<z.infer<typeof S.Passwords>, 'note'>) {
    return body
  }
}

t.test('a schema that cannot be run is reported', (t) =>
  bothWays(t, { controllers: [DoubtController] }, async (t, app, warnings) => {
    t.match(warnings, [
      {
        code: 'FST_PHALCON_UNREAD_RULE',
        text: /test\.ts:\d+ Private: the schema Private cannot be found.* Export Private/,
      },
      {
        code: 'FST_PHALCON_UNREAD_RULE',
        text: /email: the schema ReturnType<typeof makeSchema> cannot be found/,
      },
      { code: 'FST_PHALCON_UNREAD_RULE', text: /Passwords: .* rules for the whole object do not apply/ },
    ])
    t.strictSame(warnings.slice(3), [])
    t.strictSame(errorsOf(await send(app, 'POST /doubts/private', { email: 5 })), [
      'email must be of type string',
    ])
  }),
)

t.test("unknownFields: 'reject' holds whatever the library does", async (t) => {
  const { app } = await startWatched(t, { controllers: [LibraryController], unknownFields: 'reject' })
  for (const path of ['zod', 'valibot', 'ark'])
    t.strictSame(errorsOf(await send(app, `POST /libraries/${path}`, { email: mail, x: 1 })), [
      'x is not allowed',
    ])
  t.strictSame(errorsOf(await send(app, 'POST /libraries/loose', { name: 'a', x: 1 })), [])
})
