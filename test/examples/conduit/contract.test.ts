import t from 'tap'
import { assertValidDocument } from '../../harness/contract.js'
import {
  bodySchemaOf,
  type Json,
  operationOf,
  resolveRef,
  responseSchemaOf,
  routesOf,
  statusesOf,
} from '../../harness/document.js'
import { buildConduit } from './build-conduit.js'

// The RealWorld API's names. A `?` marks what may be left out.
const profile = '{bio following image username}'
const user = '{user{bio email image token username}}'
const preview = 'createdAt description favorited favoritesCount slug tagList[] title updatedAt'
const article = `{article{author${profile} body ${preview}}}`
const articles = `{articles[]{author${profile} ${preview}} articlesCount}`
const comment = `{author${profile} body createdAt id updatedAt}`
const error = '{errors{body[]}}'

type Token = 'none' | 'optional' | 'required'
type Row = [
  token: Token,
  statuses: string,
  answer: string | undefined,
  input?: { query?: string; body?: string },
]

const operations: Record<string, Row> = {
  'POST /users/login': ['none', '200 401 422', user, { body: '{user{email password}}' }],
  'POST /users': ['none', '201 422', user, { body: '{user{email password username}}' }],
  'GET /user': ['required', '200 401', user],
  'PUT /user': ['required', '200 401 422', user, { body: '{user{bio? email? image? password? username?}}' }],
  'GET /profiles/{username}': ['optional', '200 401 404', `{profile${profile}}`],
  'POST /profiles/{username}/follow': ['required', '200 401 404', `{profile${profile}}`],
  'DELETE /profiles/{username}/follow': ['required', '200 401 404', `{profile${profile}}`],
  'GET /articles/feed': ['required', '200 401 422', articles, { query: 'limit? offset?' }],
  'GET /articles': ['optional', '200 401 422', articles, { query: 'author? favorited? limit? offset? tag?' }],
  'POST /articles': [
    'required',
    '201 401 422',
    article,
    { body: '{article{body description tagList?[] title}}' },
  ],
  'GET /articles/{slug}': ['optional', '200 401 404', article],
  'PUT /articles/{slug}': [
    'required',
    '200 401 403 404 422',
    article,
    { body: '{article{body? description? title?}}' },
  ],
  'DELETE /articles/{slug}': ['required', '204 401 403 404', undefined],
  'GET /articles/{slug}/comments': ['optional', '200 401 404', `{comments[]${comment}}`],
  'POST /articles/{slug}/comments': [
    'required',
    '200 401 404 422',
    `{comment${comment}}`,
    { body: '{comment{body}}' },
  ],
  'DELETE /articles/{slug}/comments/{id}': ['required', '204 401 403 404', undefined],
  'POST /articles/{slug}/favorite': ['required', '200 401 404', article],
  'DELETE /articles/{slug}/favorite': ['required', '200 401 404', article],
  'GET /tags': ['none', '200', '{tags[]}'],
}

const app = await buildConduit()
t.teardown(() => app.close())
await app.ready()
const document: Json = app.openapi()

function namesIn(written: Json): string {
  const { items, properties, required = [] } = resolveRef(document, written)
  if (items) return `[]${namesIn(items)}`
  if (!properties) return ''
  const names = Object.keys(properties).toSorted()
  return `{${names.map((name) => name + (required.includes(name) ? '' : '?') + namesIn(properties[name])).join(' ')}}`
}

function tokenOf({ security }: Json): string {
  if (!security) return 'none'
  const text = security
    .map((schemes: Json) => JSON.stringify(schemes))
    .toSorted()
    .join()
  return { '{"Token":[]}': 'required', '{"Token":[]},{}': 'optional' }[text] ?? text
}

t.test("Conduit's document is the RealWorld contract", async (t) => {
  await assertValidDocument(t, document)
  t.strictSame(routesOf(document), Object.keys(operations).toSorted())
  t.hasStrict(document.components.securitySchemes, {
    Token: { type: 'apiKey', in: 'header', name: 'Authorization' },
  })

  for (const [route, [token, statuses, answer, { query = '', body } = {}]] of Object.entries(operations)) {
    const operation = operationOf(document, route)
    const [success, ...refusals] = statusesOf(document, route)
    const sent = responseSchemaOf(document, route, Number(success))
    const found = {
      token: tokenOf(operation),
      statuses: [success, ...refusals].join(' '),
      answer: sent && namesIn(sent),
      errors: [
        ...new Set(refusals.map((status) => namesIn(responseSchemaOf(document, route, status as never)))),
      ],
      query: (operation.parameters ?? [])
        .filter((each: Json) => each.in !== 'path')
        .map(({ name, required }: Json) => name + (required ? '' : '?'))
        .toSorted()
        .join(' '),
      body: operation.requestBody && namesIn(bodySchemaOf(document, route)),
    }
    t.strictSame(
      found,
      { token, statuses: `${statuses} default`, answer, errors: [error], query, body },
      route,
    )
  }
})
