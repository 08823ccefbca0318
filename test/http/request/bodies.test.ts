import { createHmac } from 'node:crypto'
import { gzipSync } from 'node:zlib'
import compress from '@fastify/compress'
import formbody from '@fastify/formbody'
import type { FastifyInstance } from 'fastify'
import t from 'tap'
import { type Body, Email, FileUpload, type int } from 'fastify-phalcon-openapi'
import { bothWays } from '../../harness/both-ways.js'
import { assertDocumented } from '../../harness/contract.js'
import { operationOf } from '../../harness/document.js'
import { answerOf, errorsOf, sendRaw } from '../../harness/send.js'
import { startApp, startUpError } from '../../harness/start-app.js'

const form = 'application/x-www-form-urlencoded'
type Form<Value> = Body<Value, typeof form>

export class SignUp {
  @Email() email!: string
  age?: int
  news: boolean = false
  tags?: string[]
  address?: { city: string; zip?: int }
  pets?: { name: string }[]
}

type Grant = { grant_type: 'password'; code: string } | { grant_type: 'pin'; code: int }

const sign = (bytes: Uint8Array | string) => createHmac('sha256', 'secret').update(bytes).digest('hex')

export class InboxController {
  signUpAction(body: Body<SignUp, typeof form | 'application/json' | 'multipart/form-data'>) {
    return { body, isInstance: body instanceof SignUp }
  }
  tokenAction(grant: Form<Grant>) {
    return grant
  }
  anyAction(fields: Form<Record<string, string>>) {
    return fields
  }
  /** @param csv The rows. @maxLength 10 */
  csvAction(csv: Body<string, 'text/csv' | 'text/tab-separated-values'>) {
    return { csv }
  }
  textAction(text?: Body<string | { text: string }, 'text/*' | 'application/json'>) {
    return { text }
  }
  hookAction(bytes: Body<Buffer, 'application/json'>) {
    return { signature: sign(bytes) }
  }
  blobAction(bytes: Body<Uint8Array | null>) {
    return { length: bytes?.length ?? null }
  }
  imageAction(image: Body<File, 'image/*'>) {
    return { type: image.type, size: image.size }
  }
  mergeAction(patch: Body<{ name?: string }, 'application/merge-patch+json'>) {
    return patch
  }
  jsonAction(body: { name: string }) {
    return body
  }
  photoAction(body: { file: File; tags: string[] }) {
    return { tags: body.tags }
  }
}

// As `experimentalDecorators` applies a parameter's attribute.
FileUpload({ allowedTypes: ['image/gif'] })(InboxController.prototype, 'imageAction', 0)

function post(app: FastifyInstance, action: string, type: string, payload: string | Buffer, more = {}) {
  return sendRaw(app, `POST /inboxes/${action}`, payload, { 'content-type': type, ...more })
}

const oddJson = '\ufeff{ "a" :1.0,}'
const gif = Buffer.from('R0lGODlhAQABAAAAACw=', 'base64')
const parts = (...fields: string[][]) =>
  `${fields.map(([name, value]) => `--x\r\nContent-Disposition: form-data; name="${name}"\r\n\r\n${value}\r\n`).join('')}--x--`
const signedUp = (fields: object) => ({ body: { email: 'a@b.io', news: false, ...fields }, isInstance: true })

type Row = [action: string, type: string, payload: string | Buffer, expected: unknown]

const accepted: Row[] = [
  [
    'sign-up',
    form,
    'email=a%40b.io&age=7&news=TRUE&tags=a+b&tags=c,d&admin=1',
    signedUp({ age: 7, news: true, tags: ['a b', 'c,d'] }),
  ],
  [
    'sign-up',
    `${form}; charset=UTF-8`,
    'email=a@b.io&age=&address[city]=K%C3%B6ln&address[zip]=5',
    signedUp({ address: { city: 'Köln', zip: 5 } }),
  ],
  [
    'sign-up',
    form,
    'email=a@b.io&address={"city":"100%"}&pets={"name":"Rex"}',
    signedUp({ address: { city: '100%' }, pets: [{ name: 'Rex' }] }),
  ],
  ['sign-up', form, 'email=a@b.io&__proto__[age]=1&__proto__=x&constructor[prototype][age]=1', signedUp({})],
  ['sign-up', 'application/json', '{"email":"a@b.io","age":7}', signedUp({ age: 7 })],
  [
    'sign-up',
    'multipart/form-data; boundary=x',
    parts(['email', 'a@b.io'], ['tags[1]', 'b'], ['tags[0]', 'a'], ['address[city]', 'Ulm']),
    signedUp({ tags: ['a', 'b'], address: { city: 'Ulm' } }),
  ],
  ['token', form, 'grant_type=password&code=007', { grant_type: 'password', code: '007' }],
  ['token', form, 'grant_type=pin&code=7', { grant_type: 'pin', code: 7 }],
  ['any', form, '?a=1&b[c]=2&__proto__=3', { '?a': '1', 'b[c]': '2' }],
  ['csv', 'text/csv', 'a,b\r\n1,2', { csv: 'a,b\r\n1,2' }],
  ['csv', 'TEXT/CSV; charset=windows-1252', Buffer.from([0x80]), { csv: '€' }],
  ['csv', 'text/tab-separated-values', '', { csv: '' }],
  ['text', 'text/markdown', '"a"', { text: '"a"' }],
  ['text', 'application/json', '{"text":"a"}', { text: { text: 'a' } }],
  ['text', 'text/plain', '', {}],
  ['hook', 'application/json', oddJson, { signature: sign(oddJson) }],
  ['hook', 'application/cloudevents+json', '{}', { signature: sign('{}') }],
  ['blob', 'application/octet-stream', Buffer.from([0xff, 0]), { length: 2 }],
  ['blob', 'application/octet-stream', '', { length: null }],
  ['image', 'image/png', gif, { type: 'image/gif', size: gif.length }],
  ['merge', 'application/merge-patch+json', '{"name":"a"}', { name: 'a' }],
  ['json', 'application/vnd.api+json; charset=utf-8', '{"name":"a"}', { name: 'a' }],
]

const invalid: Row[] = [
  ['image', 'image/gif', 'no image', ['body must be a file of type: image/gif']],
  [
    'sign-up',
    form,
    'age=x&address[zip]=1',
    ['email is required', 'age must be of type integer', 'address.city is required'],
  ],
  ['sign-up', form, 'email=a@b.io&tags[1000]=a', ['tags must be a list, with indexes from 0 to 999']],
  ['sign-up', 'application/json', '{"email":"a@b.io","age":"7"}', ['age must be of type integer']],
  ['token', form, 'grant_type=pin&code=x', ['code must be of type integer']],
  ['token', form, 'grant_type=other', ['grant_type must be one of: password, pin']],
  ['csv', 'text/csv', 'x'.repeat(11), ['body must be at most 10 characters']],
]

const unreadable: Row[] = [
  [
    'sign-up',
    'text/plain',
    'a',
    [415, `Unsupported Media Type: expected ${form} or application/json or multipart/form-data`],
  ],
  ['token', 'application/json', '{}', [415, `Unsupported Media Type: expected ${form}`]],
  ['csv', 'nonsense', 'a', [415, 'Unsupported Media Type: expected text/csv or text/tab-separated-values']],
  ['csv', 'text/csv; charset=klingon', 'a', [415, 'Unsupported charset klingon: expected text/csv in UTF-8']],
  ['image', 'text/html', 'a', [415, 'Unsupported Media Type: expected image/*']],
  ['merge', 'application/json', '{}', [415, 'Unsupported Media Type: expected application/merge-patch+json']],
  ['json', 'text/x+json', '{}', [415, 'Unsupported Media Type: expected application/json']],
  ['json', 'application/xml; a="b+json"', '{}', [415, 'Unsupported Media Type: expected application/json']],
  ['token', form, 'code=caf%E9', [400, 'The form is not valid UTF-8 text']],
  [
    'csv',
    'text/csv',
    Buffer.from([0x61, 0x62, 0xe9]),
    [400, 'The body is not valid UTF-8. Send UTF-8, or name the charset in Content-Type.'],
  ],
  ['hook', 'application/json', 'x'.repeat(1001), [413, 'Request body is too large']],
]

const compressible: Row[] = [
  ['json', 'application/json', '{"name":"a"}', { name: 'a' }],
  ['token', form, 'grant_type=pin&code=7', { grant_type: 'pin', code: 7 }],
  ['csv', 'text/csv', 'a,b', { csv: 'a,b' }],
  ['hook', 'application/json', '{}', { signature: sign('{}') }],
  ['sign-up', 'multipart/form-data; boundary=x', parts(['email', 'a@b.io']), signedUp({})],
]
const gzipped = { 'content-encoding': 'gzip' }

t.test('a body is read by its media type', (t) =>
  bothWays(
    t,
    { controllers: [InboxController], strict: true },
    async (t, app) => {
      for (const [action, type, payload, expected] of accepted)
        t.strictSame((await post(app, action, type, payload)).json(), expected, `${action}: ${type}`)
      for (const [action, type, payload, expected] of invalid)
        t.strictSame(errorsOf(await post(app, action, type, payload)), expected, String(expected))
      for (const [action, type, payload, expected] of unreadable) {
        const response = await post(app, action, type, payload)
        t.strictSame([response.statusCode, response.json().message], expected, `${action}: ${type}`)
        assertDocumented(t, app, `POST /inboxes/${action}`, response)
      }
      for (const action of ['token', 'csv', 'hook'])
        t.strictSame(errorsOf(await sendRaw(app, `POST /inboxes/${action}`)), ['body is required'], action)
      for (const [action, type, payload] of compressible) {
        const response = await post(app, action, type, gzipSync(payload), gzipped)
        t.match(
          answerOf(response),
          [415, { message: 'Unsupported Content-Encoding gzip' }],
          `gzipped ${type}`,
        )
      }

      const contentOf = (action: string) =>
        operationOf(app.openapi(), `POST /inboxes/${action}`).requestBody.content
      const exploded = { style: 'form', explode: true }
      t.strictSame(Object.keys(contentOf('sign-up')), [form, 'application/json', 'multipart/form-data'])
      t.strictSame(contentOf('sign-up')[form].encoding, {
        tags: exploded,
        address: { style: 'deepObject', explode: true },
        pets: { contentType: 'application/json' },
      })
      t.strictSame(contentOf('photo')['multipart/form-data'].encoding, { tags: exploded })
      t.strictSame(contentOf('csv')['text/csv'], { schema: { type: 'string', maxLength: 10 } })
      t.strictSame(contentOf('text')['text/*'], { schema: { type: 'string' } })
      t.strictSame(contentOf('hook'), { 'application/json': { schema: {}, 'x-raw': true } })
      t.strictSame(contentOf('image'), { 'image/*': { schema: { type: 'string', format: 'binary' } } })
    },
    { server: { bodyLimit: 1000 } },
  ),
)

t.test("the app's parsers and plugins keep their own routes", async (t) => {
  const app = await startApp(
    t,
    { controllers: [InboxController], unknownFields: 'reject' },
    {
      async before(host) {
        await host.register(compress)
        await host.register(formbody, { parser: () => ({ parsedBy: 'app' }) })
      },
      after: (host) => host.post('/plain', (request) => request.body),
    },
  )
  for (const [action, type, payload, expected] of compressible)
    t.strictSame(
      (await post(app, action, type, gzipSync(payload), gzipped)).json(),
      expected,
      `inflated ${type}`,
    )
  const broken = await post(app, 'json', 'application/json', gzipSync('{'), gzipped)
  t.match(answerOf(broken), [400, { message: 'Invalid JSON body' }], 'inflated JSON can still be broken')
  t.strictSame(errorsOf(await post(app, 'sign-up', form, 'email=a@b.io&tags[]=a&admin=1')), [
    'admin is not allowed',
  ])

  const plain = (type: string) => sendRaw(app, 'POST /plain', 'a=1', { 'content-type': type })
  t.strictSame((await plain(form)).json(), { parsedBy: 'app' })
  for (const type of ['text/csv', 'application/vnd.api+json'])
    t.equal((await plain(type)).statusCode, 415, type)
})

export class FeedController {
  createAction(feed: Body<{ title: string }, 'application/xml' | 'application/json'>) {
    return feed
  }
}

t.test("another format is read by the app's own parser, and then validated", async (t) => {
  const app = await startApp(
    t,
    { controllers: [FeedController] },
    {
      before: (host) =>
        host.addContentTypeParser('application/xml', { parseAs: 'string' }, (_request, xml, done) =>
          done(null, { title: /<title>(.*)<\/title>/.exec(String(xml))?.[1], other: 1 }),
        ),
    },
  )
  const send = (type: string, body: string) => sendRaw(app, 'POST /feeds', body, { 'content-type': type })
  t.strictSame((await send('application/xml', '<title>a</title>')).json(), { title: 'a' })
  t.strictSame((await send('application/json', '{"title":"a"}')).json(), { title: 'a' })
  t.match(errorsOf(await send('application/xml', '<x/>')), [/^title /])
  t.equal((await send('text/plain', 'a')).statusCode, 415)
})

export class NoTypeController {
  createAction(_body: Body<string, 'csv'>) {}
}
export class ListFormController {
  createAction(_body: Form<int[]>) {}
}
export class JsonFileController {
  createAction(_body: Body<{ file: File }, 'application/json'>) {}
}

t.test('a body that cannot be read stops start-up', async (t) => {
  for (const [controller, message] of [
    [FeedController, /nothing can read application\/xml .*addContentTypeParser/],
    [NoTypeController, /"csv" is no media type/],
    [ListFormController, /has named fields/],
    [JsonFileController, /a File cannot be sent as application\/json/],
  ] as const)
    t.match(await startUpError(t, { controllers: [controller] }), {
      code: 'FST_PHALCON_INVALID_ACTION',
      message,
    })
})
