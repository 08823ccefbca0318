import { isDeepStrictEqual } from 'node:util'
import t from 'tap'
import { z } from 'zod'
import { type Body, Get, type int, Max, type Query } from 'fastify-phalcon-openapi'
import { parametersOf } from '../../harness/document.js'
import { upload } from '../../harness/multipart.js'
import { errorsOf, send, sendRaw } from '../../harness/send.js'
import { startApp, startUpError } from '../../harness/start-app.js'

export class Range {
  @Max(150) gte?: int
  lt?: int
}

export interface Sort {
  by: string
  order?: 'asc' | 'desc'
}

export interface Condition {
  name?: string
  and?: Condition[]
  not?: Condition
}

export const Window = z.object({ size: z.object({ max: z.number().max(9) }) })

export class Search {
  filter?: { born?: { gte?: Date }; age?: int | Range; parent?: int | null; ids?: int[] }
  sort?: Sort[]
  age?: int | Range
  ids?: int[] | Range
  name?: string | { like: string }
  where?: { name?: string | { like: string } }
  tree?: Condition
  point?: [number, number]
  grid?: int[][]
  match?: { by: 'age'; value: int } | { by: 'name'; value: string }
  either?: Sort | Sort[]
  meta?: Record<string, unknown>
  ranges?: Record<string, Range>
  holes?: (Range | null)[]
  place?: { geo?: { lat: number; lng: number; exact?: boolean }; names?: (string | null)[] }
  title?: string
  prices?: number[]
  days?: boolean[]
  rows?: { sku: string; drop?: boolean }[]
  window?: z.infer<typeof Window>
}

let received: any

export class PersonController {
  @Get() searchAction(search: Search) {
    received = search
  }
  submitAction(search: Body<Search, 'application/x-www-form-urlencoded' | 'multipart/form-data'>) {
    received = search
  }
  @Get() looseAction(
    filter: Query<{ born: { gte?: Date } }, 'filter'>,
    sort: Sort[] = [],
    age?: int | Range,
  ) {
    received = { filter, sort, age }
  }
  deleteManyAction(keys?: Sort[]) {
    received = keys
  }
}

const born = new Date('1990-01-02T03:04:05Z')
const byName = { by: 'name' }

const accepted: [query: string, expected: object][] = [
  ['filter[born][gte]=1990-01-02T03:04:05Z', { filter: { born: { gte: born } } }],
  ['filter[born]={"gte":"1990-01-02T03:04:05Z"}', { filter: { born: { gte: born } } }],
  ['filter={"born":{"gte":"1990-01-02T03:04:05Z"},"ids":[]}', { filter: { born: { gte: born }, ids: [] } }],
  ['filter[age]=5&filter[parent]=null&filter[ids]=1,2', { filter: { age: 5, parent: null, ids: [1, 2] } }],
  ['filter[age][lt]=5&filter[age][gte]=&filter[other][a]=1', { filter: { age: { lt: 5 } } }],
  ['sort[1][by]=age&sort[0][by]=name&sort[1][order]=desc', { sort: [byName, { by: 'age', order: 'desc' }] }],
  ['sort[999][by]=007', { sort: [{ by: '007' }] }],
  ['sort=[{"by":"name"}]', { sort: [byName] }],
  ['sort=[]', { sort: [] }],
  ['sort={"by":"name"}', { sort: [byName] }],
  ['sort={"by":"name"}&sort={"by":"a,b"}', { sort: [byName, { by: 'a,b' }] }],
  ['sort[0]={"by":"name"}&sort[1][by]=age', { sort: [byName, { by: 'age' }] }],
  ['sort[][by]=name&sort[][order]=asc', { sort: [{ by: 'name', order: 'asc' }] }],
  ['sort[][by]=name&sort[][by]=age', { sort: [byName, { by: 'age' }] }],
  ['sort[by]=name&sort[by]=age', { sort: [byName, { by: 'age' }] }],
  ['sort=&age=&filter=&point=', {}],
  ['age=5', { age: 5 }],
  ['age[gte]=5', { age: { gte: 5 } }],
  ['age={"gte":5}', { age: { gte: 5 } }],
  ['ids=1', { ids: [1] }],
  ['ids[]=1&ids[]=2', { ids: [1, 2] }],
  ['ids=[1,2]', { ids: [1, 2] }],
  ['ids[lt]=2', { ids: { lt: 2 } }],
  ['name=5', { name: '5' }],
  ['name[like]=5', { name: { like: '5' } }],
  ['where[name]={"like":"a"}', { where: { name: '{"like":"a"}' } }],
  ['where={"name":{"like":"a"}}', { where: { name: { like: 'a' } } }],
  ['tree[and][0][and][0][name]=a', { tree: { and: [{ and: [{ name: 'a' }] }] } }],
  ['point=1.5,2', { point: [1.5, 2] }],
  ['point=1.5&point=2', { point: [1.5, 2] }],
  ['point[1]=2&point[0]=1.5', { point: [1.5, 2] }],
  ['grid[0][0]=1&grid[0][1]=2&grid[1][]=3', { grid: [[1, 2], [3]] }],
  ['grid=[1,2]&grid=[3]', { grid: [[1, 2], [3]] }],
  ['match[by]=age&match[value]=5', { match: { by: 'age', value: 5 } }],
  ['match[by]=name&match[value]=5', { match: { by: 'name', value: '5' } }],
  ['either[by]=name', { either: byName }],
  ['either[0][by]=name', { either: [byName] }],
  ['meta[a][b]=1&meta[c][0]=x&meta[d][2024]=y', { meta: { a: { b: '1' }, c: ['x'], d: { 2024: 'y' } } }],
  ['ranges[a][lt]=1&ranges[constructor][lt]=2', { ranges: { a: { lt: 1 }, constructor: { lt: 2 } } }],
  ['holes[0]=&holes[1][lt]=1&holes[2]=null', { holes: [null, { lt: 1 }, null] }],
  ['place[geo][lat]=&place[geo][lng]=&place[names]=["a",null]', { place: { names: ['a', null] } }],
  ['place[geo][lat]=&place[geo][lng]=&place[geo][exact]=0', { place: {} }],
  ['days[0]=0&days[0]=1&days[1]=0&prices=1.5,2', { days: [true, false], prices: [1.5, 2] }],
  ['days[]=0&days[]=1', { days: [false, true] }],
  ['ranges[a]b][lt]=1&ranges[15" wide][lt]=2', { ranges: { 'a]b': { lt: 1 }, '15" wide': { lt: 2 } } }],
  ['window[size][max]=3', { window: { size: { max: 3 } } }],
  ['ranges[__proto__][lt]=1&tree[not][__proto__][name]=a', { ranges: {}, tree: { not: {} } }],
  ['meta[a][__proto__][lt]=1&meta[constructor][prototype][lt]=1', { meta: { a: {}, constructor: {} } }],
]

const manyKeys = (count: number) =>
  Array.from({ length: count }, (_, key) => `ranges[k${key}][lt]=1`).join('&')

const refused: [query: string, error: string | RegExp][] = [
  ['filter[age][gte]=151', 'filter[age][gte] must be at most 150'],
  ['filter[born][gte][x]=1', 'filter[born][gte] must be a single value, with no brackets after it'],
  ['filter[born]=x', 'filter[born] must be of type object'],
  ['filter={"born":', 'filter must be of type object'],
  ['filter={"age":"5"}', /^filter\[age\] must be of type /],
  ['filter={"__proto__":{"lt":1}}', 'filter must be of type object'],
  ['sort[0][order]=asc', 'sort[0][by] is required'],
  ['sort[1000][by]=a', 'sort must be a list, with indexes from 0 to 999'],
  ['sort[4294967294][by]=a', 'sort must be a list, with indexes from 0 to 999'],
  ['sort[x][by]=a', 'sort must be a list, with indexes from 0 to 999'],
  ['sort[][by]=a&sort[][by]=b&sort[][order]=asc', 'sort must have an index for each item'],
  ['holes[][gte]=1&holes[][lt]=2', 'holes must have an index for each item'],
  ['sort=name', 'sort[0] must be of type object'],
  ['age=5&age[gte]=1', 'age must be sent either with brackets or without them'],
  ['age=x', /^age must be of type /],
  ['age[0]=1', /^age must be of type /],
  ['place[geo][lat]=1&place[geo][lng]=', 'place[geo][lng] must be of type number'],
  ['prices[]=1,50&prices[]=2', 'prices[0] must be of type number'],
  ['prices[0]=1,50', 'prices[0] must be of type number'],
  ['meta[a][][x]=1&meta[a][][y]=2', 'meta[a] must have an index for each item'],
  ['rows[][sku]=a&rows[][drop]=0&rows[][drop]=1&rows[][sku]=b', 'rows must have an index for each item'],
  ['point[1]=2', 'point[0] is required'],
  ['point=1,2,3', 'point must have at most 2 items'],
  ['window[size][max]=10', /^window\[size\]\[max\] is not valid: /],
  ['tree[not][not][not][not][not][name]=a', 'tree must not be nested more than 5 levels deep'],
  ['meta[a][b][c][d][e][f]=1', 'meta must not be nested more than 5 levels deep'],
]

/** Classes and prototypes aside. */
function plain(value: any): unknown {
  if (typeof value !== 'object' || value === null || value instanceof Date) return value
  if (Array.isArray(value)) return value.map(plain)
  const entries = Object.entries(value).filter(([, part]) => part !== undefined)
  return Object.fromEntries(entries.map(([key, part]) => [key, plain(part)]))
}

t.test('a query or a form nests', async (t) => {
  const app = await startApp(t, { controllers: [PersonController], strict: 'all' })
  const query = (text: string) => app.inject(`/people/search?${text}`)
  const form = (text: string) =>
    sendRaw(app, 'POST /people/submit', text, { 'content-type': 'application/x-www-form-urlencoded' })
  const multipart = (text: string) => upload(app, '/people/submit', [...new URLSearchParams(text)])

  for (const [name, request] of Object.entries({ query, form, multipart })) {
    await t.test(name, async (t) => {
      for (const [text, expected] of accepted) {
        received = undefined
        const errors = errorsOf(await request(text))
        t.ok(isDeepStrictEqual(plain(received), expected), text, { errors, received })
      }
      for (const [text] of refused) t.equal((await request(text)).statusCode, 422, text)
      t.notOk('lt' in {} || 'name' in {}, 'no prototype has changed')
    })
  }

  await t.test('an issue has the name that the client wrote', async (t) => {
    for (const [text, error] of refused) {
      const errors = errorsOf(await query(text))
      if (typeof error === 'string') t.strictSame(errors, [error], text)
      else t.match(errors.join(), error, text)
    }
    t.strictSame(errorsOf(await query('grid=1&grid=2')), ['grid must have an index for each item'])
  })

  await t.test('limits are named', async (t) => {
    t.strictSame(errorsOf(await form(manyKeys(1000))), [])
    t.strictSame(errorsOf(await form(manyKeys(1001))), ['ranges must have at most 1000 keys'])
    const deepJson = '{"not":'.repeat(101) + '{}' + '}'.repeat(101)
    t.strictSame(errorsOf(await query(`tree=${deepJson}`)), [
      'tree must not be nested more than 100 levels deep',
    ])
  })

  await t.test('text stays text where the parameter takes it', async (t) => {
    for (const name of ['{"like":"a"}', '"quoted"', 'null', '']) {
      await query(`name=${name}`)
      t.equal(received.name, name)
    }
  })

  await t.test('classes are made at any depth', async (t) => {
    await query('filter[age][lt]=1')
    t.type(received.filter.age, Range)
  })

  await t.test('a parameter of its own may be a list of objects, or a union', async (t) => {
    await app.inject('/people/loose?sort[0][by]=name&age[lt]=3')
    t.strictSame(plain(received), { filter: { born: {} }, sort: [byName], age: { lt: 3 } })
  })

  await t.test('a DELETE does not run without the list that its body has', async (t) => {
    t.equal((await send(app, 'DELETE /people/many', [byName])).statusCode, 400)
  })

  await t.test('the document says how each is written', async (t) => {
    const parameters = parametersOf(app.openapi(), 'GET /people/search', 'query')
    const namesWith = (key: string) => Object.keys(parameters).filter((name) => parameters[name][key])
    t.strictSame(namesWith('style'), [
      'filter',
      'age',
      'ids',
      'name',
      'match',
      'meta',
      'ranges',
      'place',
      'window',
    ])
    t.strictSame(namesWith('content'), ['sort', 'where', 'tree', 'point', 'grid', 'either', 'holes', 'rows'])
    t.hasStrict(parameters.filter, { style: 'deepObject', explode: true })
    t.hasStrict(parameters.sort, {
      content: { 'application/json': { schema: { type: 'array' } } },
      'x-brackets': true,
    })
    t.equal(parametersOf(app.openapi(), 'GET /people/loose', 'query').filter.required, false)
  })
})

t.test("an unknown operator is a 422 under unknownFields: 'reject'", async (t) => {
  const app = await startApp(t, { controllers: [PersonController], unknownFields: 'reject' })
  const asForm = { 'content-type': 'application/x-www-form-urlencoded' }
  const form = await sendRaw(app, 'POST /people/submit', 'title=a&title[de]=b', asForm)
  t.strictSame(errorsOf(form), ['title[de] is not allowed'])
  t.strictSame(errorsOf(await app.inject('/people/search?filter[age][gt]=1')), [
    'filter[age][gt] is not allowed',
  ])
})

export class UploadController {
  listAction(_query: { a: { b: File } }) {}
}

t.test('a file in a query stops start-up', async (t) => {
  t.match(await startUpError(t, { controllers: [UploadController] }), {
    message: /a cannot be read from a query string/,
  })
})
