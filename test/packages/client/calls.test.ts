import { fetchOf } from 'fastify-phalcon-openapi/testing'
import t from 'tap'
import { buildBoxOffice, seen } from './fixtures/box-office.js'
import { newFolder, writeClient } from './generate.js'

const app = await buildBoxOffice()
const baseUrl = await app.listen({ host: '127.0.0.1', port: 0 })
const { createClient, unwrap, ResponseError } = await writeClient(newFolder(), app.openapi()).load()
t.teardown(() => app.close())
const api = createClient({ baseUrl: `${baseUrl}/` })
const at = new Date('2027-04-30T12:00:00.123Z')
const book = (client: any, more = {}) =>
  client.createTicket({ path: { show: 7 }, body: { seats: 1, at, ...more } })

t.test('a result has ok, status, body and headers, and unwrap gives the body or throws', async (t) => {
  const { headers, ...booked } = await book(api)
  t.strictSame(booked, { ok: true, status: 201, body: { seats: 1, at } })
  t.match(headers.get('content-type'), 'application/json')
  const refused = await book(api, { seats: 5 })
  t.hasStrict(refused, { ok: false, status: 409, body: { details: { left: 4 } } })
  t.throws(() => unwrap(refused), ResponseError)
  t.throws(() => unwrap(refused), { status: 409, body: refused.body, message: /409.*Too few seats/ })
  t.throws(() => unwrap(Promise.resolve(refused)), /Await the call/)
})

t.test("a call's headers win over the client's, which are asked for each time", async (t) => {
  let count = 0
  const client = createClient({
    baseUrl,
    headers: async () => ({ Authorization: `t${++count}`, cookie: null }),
  })
  t.strictSame(unwrap(await client.mineTicket()), { authorization: 't1' })
  t.strictSame(unwrap(await client.mineTicket()), { authorization: 't2' })
  const headers = { authorization: 'own', cookie: 'cart=7' }
  t.strictSame(unwrap(await client.mineTicket({ headers })), { cart: '7', authorization: 'own' })
  await t.rejects(api.mineTicket({ headers: new Headers(headers) }), /plain object/)
})

t.test('through fetchOf, a cookie that an action sets comes back', async (t) => {
  const client = createClient({ fetch: fetchOf(app) })
  t.equal(unwrap(await client.loginTicket()), undefined)
  t.strictSame(unwrap(await client.mineTicket()), { cart: 'a b' })
})

t.test('what cannot be sent as it is meant is refused before it is sent', async (t) => {
  const client = createClient({ fetch: () => t.fail('It was sent') })
  for (const show of ['.', '..', '', 'mine', 'latest', 'sales'])
    await t.rejects(client.getTicket({ path: { show } }), /another route/, JSON.stringify(show))
  for (const show of [undefined, null, NaN, {}])
    await t.rejects(client.getTicket({ path: { show } }), /path\.show is/)
  await t.rejects(client.getSpansByFromByTo({ path: { from: 'a', to: 'b-c' } }), /path\.to holds "-"/)
  await t.rejects(book(client, { at: new Date(NaN) }), /invalid Date/)
  for (const note of [new Uint8Array([1]), Buffer.from('a')])
    await t.rejects(book(client, { note }), /note is a Uint8Array/)
  await t.rejects(book(client, { price: NaN }), /price is NaN/)
  await t.rejects(book(client, { note: { ids: new Set([1]) } }), /ids is a Set/)
  await t.rejects(client.listTickets({ query: { tags: [] } }), /tags is an empty list/)
  await t.rejects(client.listTickets({ headers: { names: ['a,b'] } }), /An item of names holds ","/)
  await t.rejects(client.noteTicket({ body: { text: null } }), /text is null/)
  await t.rejects(client.scanTicket({ body: new Uint8Array(1) }), /needs a type of image\/\*/)
})

t.test('a path value stays inside its own route', async (t) => {
  for (const show of ['../mine', '%2e%2e', 'mine?', 'mine#', 'mine/', '...', 'min%65'])
    t.strictSame(unwrap(await api.getTicket({ path: { show } })), { show })
  t.strictSame(unwrap(await api.getFilesRest({ path: { '*': 'a/../b c' } })), { '*': 'a/../b c' })
  const path = { from: 'a-b', to: 'c' }
  t.strictSame(unwrap(await api.getSpansByFromByTo({ path })), path)
})

t.test('an empty list arrives as one', async (t) => {
  t.strictSame(unwrap(await api.listTickets({ query: { ids: [], sorts: [], tags: undefined } })), {
    ids: [],
    sorts: [],
  })
})

t.test('a day is at midnight UTC, since any other time is on two days somewhere', async (t) => {
  const bookedOn = new Date('2027-04-30')
  await book(api, { bookedOn })
  t.hasStrict(seen.got, { body: { bookedOn } })
  for (const time of ['00:00:00+02:00', '23:59:59-04:00', '12:00:00Z'])
    await t.rejects(book(api, { bookedOn: new Date(`2027-04-30T${time}`) }), /must be at midnight UTC/)
})

t.test('a value is never taken for a missing one, which would get the default', async (t) => {
  const input = {
    headers: { limit: null, ids: [], roles: ['"a,b"', 'c'], tenant: '' },
    query: { tags: ['a', ''] },
  }
  t.strictSame(unwrap(await api.listTicketFiltered(input)), { ...input.headers, ...input.query })
  const refused = [
    [{ headers: { roles: [] } }, /roles is an empty list/],
    [{ headers: { roles: [''] } }, /roles would be sent as empty text/],
    [{ headers: { roles: ['a', '', 'b'] } }, /An item of roles is empty/],
    [{ headers: { roles: ['"a', 'b"'] } }, /An item of roles .* open quote/],
    [{ headers: { tenant: ' a' } }, /tenant has white space/],
    [{ query: { tags: [''] } }, /tags would be sent as empty text/],
    [{ query: { salt: new Uint8Array() } }, /salt would be sent as empty text/],
    [{ query: { tags: ['\ud83d'] } }, /tags holds half of a surrogate pair/],
  ] as const
  for (const [input, message] of refused) await t.rejects(api.listTicketFiltered(input), message)
})

t.test('a query and a form keep the member of a union', async (t) => {
  const queries = [
    { pair: { v: 12n, s: 1 }, counts: { 0: 1 }, marks: ['', 'x'] },
    { pair: { v: '12', s: '1' }, counts: [1], marks: [] },
  ]
  for (const query of queries) {
    unwrap(await api.listTicketUnions({ query }))
    t.strictSame(seen.got, query)
  }
  const line = { sku: 'a' }
  for (const body of [
    { lines: line, mixed: line },
    { lines: [line], mixed: [1] },
  ]) {
    unwrap(await api.linesTicket({ body }))
    t.strictSame(seen.got, body)
  }
  await t.rejects(api.listTicketUnions({ query: { marks: [''] } }), /marks would be sent as empty text/)
})

t.test('a body that would arrive as another is refused', async (t) => {
  await t.rejects(api.importTicket({ body: '' }), /The body is empty/)
  await t.rejects(api.linesTicket({ body: {} }), /The body is empty/)
  for (const key of ['a[]', 'a\nb', 'a%22b'])
    await t.rejects(api.recordTicket({ body: { [key]: 'x' } }), /cannot have the key/)
  const headers = { 'content-type': 'text/csv; charset=iso-8859-1' }
  await t.rejects(api.importTicket({ body: 'é', headers }), /give its bytes/)
  t.equal(unwrap(await api.importTicket({ body: Buffer.from('é', 'latin1'), headers })), 'é')
  t.equal(unwrap(await api.importTicket()), 'none')
})

t.test('an int64 that would lose digits is a result with its text', async (t) => {
  const count = (count: string) => api.getCountsByCount({ path: { count } })
  t.strictSame(unwrap(await count('9007199254740991')), { count: Number.MAX_SAFE_INTEGER })
  t.match(await count('9007199254740993'), {
    ok: false,
    body: '{"count":9007199254740993}',
    issue: /more digits/,
  })
})

t.test('text is decoded by its charset or its mark, and bytes that are no text are kept', async (t) => {
  const csv = (bytes: Buffer, isLatin1?: boolean) => api.listTicketCsv({ query: { bytes, isLatin1 } })
  const latin1 = Buffer.from('café', 'latin1')
  t.equal(unwrap(await csv(latin1, true)), 'café')
  t.equal(unwrap(await csv(Buffer.from('\uFEFFcafé', 'utf16le'))), 'café')
  t.equal(unwrap(await csv(Buffer.from('\uFEFFcafé'))), '\uFEFFcafé')
  const { ok, issue, body } = await csv(latin1)
  t.match([ok, issue], [false, /no text in its charset/])
  t.strictSame(Buffer.from(await body.arrayBuffer()), latin1)
})

t.test('text is converted only where the schema says so', async (t) => {
  const iso = at.toISOString()
  const bodies = [
    { text: iso, anything: { at: iso } },
    { change: { kind: 'moved', to: at } },
    { change: { kind: 'renamed', to: iso } },
    { change: null },
    { untagged: { id: 7n, left: 1 } },
    { untagged: { id: '7', name: 'a' } },
    { prefixed: { id: 'sku_1', code: '4711' } },
    { prefixed: { id: 'acct_1', code: new Uint8Array([104, 105, 33]) } },
    { counted: { v: '1', n: 1.5 } },
    { coded: { id: 1, code: 'a.x' } },
    { coded: { id: 1, code: 'b.x' } },
    { dateOrText: at },
    { dateOrText: 'soon' },
    { bytesOrText: 'text' },
    { thread: { at, replies: [{ at, replies: [] }] } },
    { branch: { at, next: { at: iso, label: 'a', next: { at } } } },
  ]
  for (const body of bodies) {
    const copy = structuredClone(body)
    t.strictSame(unwrap(await api.echoTicket({ body })), copy)
    t.strictSame(body, copy, 'the input is not changed')
  }
})

t.test('a union that holds itself takes no exponential time', async (t) => {
  let branch: object = { at }
  for (let depth = 0; depth < 60; depth++) branch = { at, next: branch }
  const fetch = async (_: string, { body }: any) =>
    new Response(body, { headers: { 'content-type': 'application/json' } })
  t.strictSame(unwrap(await createClient({ fetch }).echoTicket({ body: { branch } })), { branch })
})

t.test('bytes go with their own type, or as a stream', async (t) => {
  const blob = new Blob(['pixels'], { type: 'image/gif' })
  t.strictSame(unwrap(await api.scanTicket({ body: blob })), ['image/gif', 'pixels'])
  for (const client of [api, createClient({ fetch: fetchOf(app) })]) {
    const headers = { 'Content-Type': 'image/png' }
    t.strictSame(unwrap(await client.scanTicket({ body: blob.stream(), headers })), ['image/png', 'pixels'])
  }
  t.equal(unwrap(await api.signedTicket({ body: Buffer.from('{ "a" : 1 }') })), '{ "a" : 1 }')
  t.equal(unwrap(await api.signedTicket({ body: '{ "a" : 1 }' })), '{ "a" : 1 }')
  t.strictSame(unwrap(await api.anyTicket({ body: '{}' })), { value: '{}' }, 'parsed JSON may be a string')
  await t.rejects(api.signedTicket({ body: '"\ud83d"' }), /surrogate/)
  t.equal(unwrap(await api.attachTicket({ body: { file: new File(['a'], 'é "x".txt') } })), 'é "x".txt')
  t.equal(unwrap(await api.signedTicket({ body: { a: 1 } })), '{"a":1}')
})

t.test('a redirect that the document lists is a result', async (t) => {
  const { ok, status, headers } = await api.getTicketLatest()
  t.strictSame([ok, status, headers.get('location')], [false, 303, '/tickets/tosca'])
})

for (const [where, options] of Object.entries({ 'a port': { baseUrl }, fetchOf: { fetch: fetchOf(app) } })) {
  const client = createClient(options)
  const drain = async (items: AsyncIterable<unknown>, into: unknown[] = []) => {
    for await (const item of items) into.push(item)
  }

  t.test(`through ${where}, leaving a loop or aborting ends the action's generator`, async (t) => {
    for await (const sale of unwrap(await client.listTicketSales())) {
      t.strictSame(sale, { at: new Date(0) })
      break
    }
    await seen.ended
    const controller = new AbortController()
    const sales = unwrap(await client.listTicketSales({ signal: controller.signal }))
    controller.abort()
    await t.rejects(drain(sales), { name: 'AbortError' })
    await seen.ended
  })

  t.test(`through ${where}, a stream that breaks throws after its items`, async (t) => {
    const items: unknown[] = []
    const sales = unwrap(await client.listTicketSales({ query: { fails: true } }))
    await t.rejects(drain(sales, items), { message: /Sold out/, body: { code: 503 } })
    t.strictSame(items, [{ at: new Date(0) }])
    await t.rejects(drain(unwrap(await client.listTicketLines())), { message: 'terminated' })
  })
}

t.test('plain routes are methods too', async (t) => {
  t.strictSame(unwrap(await api.getHealth()), { up: true })
  t.equal(unwrap(await api.headExists()), undefined)
  t.equal(unwrap(await api.deleteCache()), undefined)
  t.equal(unwrap(await api.getPing()), 'pong')
  t.hasStrict(await api.putJobsById({ path: { id: 1 }, body: { at } }), {
    ok: true,
    status: 202,
    body: { at },
  })
  t.match(await api.putJobsById({ path: { id: 1 }, body: {} }), {
    ok: false,
    status: 400,
    body: { message: /at/ },
  })
  const news = []
  for await (const data of unwrap(await api.getNews())) news.push(data)
  t.strictSame(news, ['one\ntwo', 'three'])
})

t.test('an answer that is not what the document says is a result with its text', async (t) => {
  const answers = [
    [502, 'text/html', '<h1>Bad Gateway</h1>', /text\/html/],
    [201, 'text/html', '<h1>Sign in</h1>', /text\/html/],
    [409, 'text/plain', 'Conflict', /text\/plain/],
    [201, 'application/json', '{"seats":', /JSON/],
    [201, 'application/json', '', /JSON/],
    [201, 'application/json', '{"seats":1,"at":"2027-04-30 12:00"}', /is no date-time/],
  ] as const
  const answering = (status: number, type: string, text: string) =>
    createClient({ fetch: async () => new Response(text, { status, headers: { 'content-type': type } }) })
  for (const [status, type, text, issue] of answers) {
    const result = await book(answering(status, type, text))
    t.strictSame([result.ok, result.status, result.body], [false, status, text])
    t.throws(() => unwrap(result), issue)
  }
  t.hasStrict(await book(answering(418, 'application/json', '{"a":1}')), {
    ok: false,
    status: 418,
    body: { a: 1 },
  })
  t.hasStrict(await book(answering(202, 'application/json', '{}')), { ok: false, status: 202, body: {} })
  t.hasStrict(await answering(200, 'text/html', '<p>').loginTicket(), { ok: false, body: '<p>' })
})

t.test('only a failed connection rejects', async (t) => {
  const client = createClient({ baseUrl })
  await app.close()
  await t.rejects(client.getHealth(), TypeError)
})
