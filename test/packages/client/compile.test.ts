import { readFileSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import t from 'tap'
import { buildBoxOffice } from './fixtures/box-office.js'
import { everyHelper, hostile, hostileText } from './fixtures/documents.js'
import { compile, newFolder, writeClient } from './generate.js'

const app = await buildBoxOffice()
const folder = newFolder()
const boxOffice = writeClient(folder, app.openapi())
const odd = writeClient(newFolder(), hostile)
const empty = writeClient(newFolder(), { openapi: '3.1.0', info: { title: 'Empty' }, paths: {} })
const singles = everyHelper.map((document) => writeClient(newFolder(), document))

function write(folder: string, name: string, text: string): string {
  writeFileSync(path.join(folder, name), text)
  return path.join(folder, name)
}

/** Each is one line, with the code of the error that it must get. */
const mistakes = [
  ['a wrong field', 'api.createTicket({ path, body: { seats: 1, at, colour: 1 } })', 2353],
  ['a field of the wrong type', "api.createTicket({ path, body: { seats: 1, at: '2027' } })", 2322],
  ['a missing field', 'api.createTicket({ path, body: { at } })', 2741],
  ['a missing path value', 'api.createTicket({ path: {}, body })', 2741],
  ['no path at all', 'api.createTicket({ body })', '2345|2741'],
  ['no input at all', 'api.getTicket()', 2554],
  ['a wrong query key', 'api.listTickets({ query: { tag: [] } })', 2561],
  ['a body where none is taken', 'api.mineTicket({ body })', 2353],
  ['a header of the wrong type', 'api.createTicket({ path, body, headers: { tenant: 5 } })', 2322],
  ['a success that the action cannot give', 'result.status === 200', 2367],
  ['an error that the action cannot give', 'result.status === 402', 2367],
  ['the body before the result is narrowed', 'result.body.seats', 2339],
  ["another status's details", 'result.status === 404 && result.body.details', 2339],
  ['an undescribed body', 'unwrap(await api.getHealth()).up', 2571],
  ['a result that was not awaited', 'unwrap(api.mineTicket())', '2345|2739|2740'],
] as const

const head = `import { createClient, unwrap } from './client.js'; const api = createClient(); const at = new Date(); const path = { show: 1 }; const body = { seats: 1, at }; export async function mistakes() { const result = await api.createTicket({ path, body })`
const files = [
  write(folder, 'mistakes.ts', [head, ...mistakes.map(([, line]) => `void (${line})`), '}'].join('\n')),
  write(folder, 'uses.ts', readFileSync(new URL('fixtures/uses.ts.txt', import.meta.url), 'utf8')),
  write(
    path.dirname(odd.file),
    'uses.ts',
    `import { createClient, type Date as Day, type Response, type class as Class, type userList2, parseWebhook, type ApiClient2 } from './client.js'
    export const day: Day = { at: new Date() }
    export const others: [Response, Class, userList2, ApiClient2] = [day, day, day, day]
    export const at: Date = parseWebhook("it's paid", '').at
    export const made = createClient().new()`,
  ),
  empty.file,
  ...singles.map(({ file }) => file),
]

for (const version of [5, 7] as const) {
  for (const environment of ['DOM', 'Node'] as const) {
    t.test(`TypeScript ${version}, with the types of ${environment}`, async (t) => {
      const errors = compile(files, version, environment)
        .split('\n')
        .filter((line) => /^\S/.test(line))
      t.strictSame(
        errors.filter((line) => !line.includes('mistakes.ts(')),
        [],
        'the clients and their uses compile',
      )
      for (const [index, [what, , code]] of mistakes.entries()) {
        const own = errors.filter((line) => line.includes(`mistakes.ts(${index + 2},`))
        t.match(own.join('\n'), new RegExp(`error TS(${code}):`), what)
      }
    })
  }
}

t.test('the file imports nothing, and has only the helpers that it uses', async (t) => {
  t.notMatch(boxOffice.source, /^import |\brequire\(|\bimport\(/m)
  t.notMatch(empty.source, /Date\.UTC|multipart|BigInt|getReader|pathWith/)
  t.equal(writeClient(newFolder(), JSON.parse(JSON.stringify(app.openapi()))).source, boxOffice.source)
})

t.test('descriptions are docblocks', async (t) => {
  t.match(
    boxOffice.source,
    '/** Seats for one evening. */\nexport interface Booking {\n  /** How many. */\n  seats: number',
  )
  t.match(boxOffice.source, '   * Book seats.\n   *\n   * `POST /tickets/{show}`\n   */\n  createTicket(')
  t.match(boxOffice.source, '  /** Upstairs. */\n  Circle: 1,')
})

t.test('a schema that has no type, and an object in a query that has no style, are reported', async (t) => {
  t.strictSame(boxOffice.warnings, [
    'UNSTYLED_PARAMETER PUT /jobs/{id} query.owner',
    'UNTYPED_SCHEMA PUT /jobs/{id} body.odd',
  ])
  t.match(boxOffice.source, 'odd?: unknown')
})

t.test("the app's names and texts stay text when the client runs", async (t) => {
  const { createClient, parseWebhook } = await odd.load()
  const urls: string[] = []
  const json = `{"__proto__":"1970-01-01T00:00:00Z",${JSON.stringify(hostileText)}:"1970-01-01T00:00:00Z"}`
  const fetch = async (url: string) => {
    urls.push(url)
    return new Response(json, { headers: { 'content-type': 'application/json' } })
  }
  const api = createClient({ fetch })
  t.strictSame(Object.keys(api), ['new', 'constructor', '__proto__', hostileText, 'getAB2', 'then2', 'getAB'])
  const { body } = await api[hostileText]({ query: { [hostileText]: 'x' } })
  t.strictSame(Object.entries(body), [
    ['__proto__', new Date(0)],
    [hostileText, new Date(0)],
  ])
  t.strictSame(urls, [`/it's?${encodeURIComponent(hostileText)}=x`])
  t.strictSame(parseWebhook("it's paid", '{"at":"1970-01-01T00:00:00Z"}'), { at: new Date(0) })
  t.notOk('escaped' in globalThis)
})
