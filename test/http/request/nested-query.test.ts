import t from 'tap'
import { Max, type int, type Query } from 'fastify-phalcon-openapi'
import { parametersOf } from '../../harness/document.js'
import { doesNotApply } from '../../harness/host.js'
import { answerOf, errorsOf, send, sendRaw } from '../../harness/send.js'
import { startApp } from '../../harness/start-app.js'

export class Filter {
  status?: 'open' | 'closed'
  @Max(5) rank?: int
  tags?: string[]
}

let deleted: unknown

export class TicketController {
  getSearchAction(query: {
    filter?: Filter
    counts?: Record<string, int>
    ids?: int[]
    states?: ('a' | 'b')[]
  }) {
    return { ...query, isInstance: query.filter && query.filter instanceof Filter }
  }
  getNamedAction(filter: Query<Filter, 'where'>, range: Query<{ from: int }, 'range'>) {
    return { filter, range }
  }
  getAnyAction(all: Query<Record<string, int>>) {
    return all
  }
  listAction(limit: int | 'all' = 20) {
    return [limit]
  }
  deleteManyAction(filter: { ids?: int[] }) {
    deleted = filter
  }
  deleteSomeAction(ids?: int[]) {
    deleted = { ids }
  }
}

const accepted: [url: string, expected: unknown][] = [
  [
    '/search?filter[status]=open&filter[rank]=2&filter[other]=1',
    { filter: { status: 'open', rank: 2 }, isInstance: true },
  ],
  ['/search?filter%5Btags%5D%5B1%5D=b&filter[tags][0]=a', { filter: { tags: ['a', 'b'] }, isInstance: true }],
  ['/search?filter[tags]=a&filter[tags][]=b', { filter: { tags: ['a', 'b'] }, isInstance: true }],
  ['/search?filter[tags]=["a","b,c"]', { filter: { tags: ['a', 'b,c'] }, isInstance: true }],
  ['/search?filter[tags]=[a]', { filter: { tags: ['[a]'] }, isInstance: true }],
  ['/search?filter=&filters[status]=x', {}],
  ['/search?counts[a]=1&counts[constructor]=2', { counts: { a: 1, constructor: 2 } }],
  ['/search?counts[__proto__]=1&counts[__proto__][polluted]=1&__proto__[polluted]=1', { counts: {} }],
  ['/search?states=a,b', { states: ['a', 'b'] }],
  ['/named?range[from]=1', { filter: {}, range: { from: 1 } }],
  ['/named?range[from]=1&where[rank]=1&rank=2', { filter: { rank: 1 }, range: { from: 1 } }],
  ['/any?a=1&b=2&__proto__=3', { a: 1, b: 2 }],
  ['?limit=all', ['all']],
  ['?limit=100', [100]],
]

const refused: [url: string, error: string][] = [
  ['/search?filter[rank]=6', 'filter[rank] must be at most 5'],
  ['/search?filter=open', 'filter must be of type object'],
  ['/search?filter[status][ne]=open', 'filter[status] must be a single value, with no brackets after it'],
  ['/search?counts[a][b][c]=1', 'counts[a] must be a single value, with no brackets after it'],
  ['/search?counts[a]=x', 'counts[a] must be of type integer'],
  ['/search?filter[tags][a]=1', 'filter[tags] must be a list, with indexes from 0 to 999'],
  ...['1000', '4294967295', '-1', '__proto__', '0][0'].map((index): [string, string] => [
    `/search?ids[${index}]=1`,
    'ids must be a list, with indexes from 0 to 999',
  ]),
  ['/named', 'range[from] is required'],
  ['/any?a=x', 'a must be of type integer'],
  ['?limit=1000000', 'limit must be at most 100'],
  ['?limit=0', 'limit must be at least 1'],
  ['?limit=1.5', 'limit must be of type integer, or one of: all'],
]

t.test('a query string', async (t) => {
  const app = await startApp(t, { controllers: [TicketController], strict: true })

  await t.test('has flat objects and lists', async (t) => {
    for (const [url, expected] of accepted)
      t.strictSame((await app.inject(`/tickets${url}`)).json(), expected, url)
    for (const [url, error] of refused)
      t.strictSame(errorsOf(await app.inject(`/tickets${url}`)), [error], url)
    t.notOk('polluted' in {})
    t.match(parametersOf(app.openapi(), 'GET /tickets/named', 'query'), {
      where: { style: 'deepObject', explode: true, required: false },
      range: { style: 'deepObject', explode: true, required: true },
    })
  })

  await t.test('is not replaced by the body of a DELETE', async (t) => {
    const refusal = [
      400,
      { code: 400, message: 'This DELETE reads its parameters from the query string, so it takes no body' },
    ]
    deleted = 'nothing'
    for (const url of ['/tickets/many', '/tickets/some'])
      t.strictSame(answerOf(await send(app, `DELETE ${url}`, { ids: [1, 2] })), refusal, url)
    t.strictSame(answerOf(await send(app, 'DELETE /tickets/many', [1, 2])), refusal, 'a list')
    for (const type of ['application/x-www-form-urlencoded', 'text/plain'])
      t.strictSame(
        answerOf(await sendRaw(app, 'DELETE /tickets/many', 'ids=1', { 'content-type': type })),
        refusal,
        type,
      )
    t.equal(deleted, 'nothing')

    for (const [index, body] of ['', '{}', 'null'].entries()) {
      await sendRaw(app, `DELETE /tickets/many?ids=${index}`, body)
      t.strictSame(deleted, { ids: [index] }, `"${body}" has no content`)
    }
    await send(app, 'DELETE /tickets/some?ids=3', { note: 'unrelated' })
    t.strictSame(deleted, { ids: [3] }, 'beside scalars, a body that names none of them is ignored')
  })
})

t.test("objects from the app's own querystringParser are read too", async (t) => {
  if (doesNotApply(t, { lowest: 'Fastify 5.0 has no routerOptions' })) return
  const querystringParser = () => ({ filter: { rank: '2', tags: ['a'] } })
  const app = await startApp(
    t,
    { controllers: [TicketController] },
    { server: { routerOptions: { querystringParser } } },
  )
  t.strictSame((await app.inject('/tickets/search?x')).json().filter, { rank: 2, tags: ['a'] })
})
