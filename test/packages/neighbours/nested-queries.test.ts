import { inspect, isDeepStrictEqual } from 'node:util'
import axios from 'axios'
import fc from 'fast-check'
import { type Body, Get, type int } from 'fastify-phalcon-openapi'
import qs from 'qs'
import t, { type Test } from 'tap'
import { startApp } from '../../harness/start-app.js'

export interface Range<Value> {
  gte: Value
  lt?: Value
}

export interface Search {
  filter?: {
    born: Range<Date>
    age?: int | Range<int>
    name?: string | { like: string }
    open?: boolean
    ids?: int[]
    tags?: string[]
    prices?: Record<string, Range<number>>
    or?: { team: { ids: int[] } }[]
  }
  sort?: { by: string; order: 'asc' | 'desc' }[]
  point?: [number, number]
}

let received: unknown

export class PersonController {
  @Get() searchAction(search: Search) {
    received = search
  }
  submitAction(search: Body<Search, 'application/x-www-form-urlencoded' | 'multipart/form-data'>) {
    received = search
  }
}

// Brackets cannot spell an empty list or object, and both libraries leave those out.
const list = <Item>(item: fc.Arbitrary<Item>, maxLength = 3) => fc.array(item, { minLength: 1, maxLength })
const object = (fields: Record<string, fc.Arbitrary<unknown>>, ...requiredKeys: string[]) =>
  fc.record(fields, { requiredKeys, noNullPrototype: true })
const range = (value: fc.Arbitrary<unknown>) => object({ gte: value, lt: value }, 'gte')
const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0)
const word = fc.stringMatching(/^[a-z]{1,5}$/)
const text = fc.oneof(
  fc.string({ unit: 'grapheme', maxLength: 6 }).filter((each) => !/[\r\n]/.test(each)),
  fc.constantFrom('', 'null', '5', 'on', 'a,b', '{"like":"a"}', 'a&b=c+%20'),
)
const date = fc.date({ min: new Date('1900-01-01'), max: new Date('2100-01-01'), noInvalidDate: true })

const filterFields = {
  born: range(date),
  age: fc.oneof(fc.integer(), range(fc.integer())),
  name: fc.oneof(text, object({ like: text }, 'like')),
  open: fc.boolean(),
  ids: list(fc.maxSafeInteger(), 25),
  tags: list(text.filter((tag) => tag !== '' && !tag.startsWith('['))),
  prices: fc.dictionary(word, range(number), { minKeys: 1, maxKeys: 3, noNullPrototype: true }),
}
const searchOf = (fields: Record<string, fc.Arbitrary<unknown>>) =>
  object(
    {
      filter: object(fields, 'born'),
      sort: list(object({ by: text, order: fc.constantFrom('asc', 'desc') }, 'by', 'order')),
      point: fc.tuple(number, number),
    },
    'filter',
  )
const or = list(object({ team: object({ ids: list(fc.integer()) }, 'ids') }, 'team'))
const anySearch = searchOf({ ...filterFields, or })
/** Without indexes, lists inside a list's items cannot be told apart. */
const shallowSearch = searchOf(filterFields)

const numRuns = Number(process.env.NESTED_QUERIES ?? 100)

async function assertArrives(
  t: Test,
  title: string,
  searches: fc.Arbitrary<object>,
  send: (search: object) => unknown,
) {
  const property = fc.asyncProperty(searches, async (search) => {
    received = undefined
    const answer = await send(search)
    if (!isDeepStrictEqual(received, search)) throw new Error(inspect({ received, answer }, { depth: 9 }))
  })
  await t.resolves(fc.assert(property, { seed: 22, numRuns }), title)
}

t.test('a search arrives as it was written', async (t) => {
  const app = await startApp(t, { controllers: [PersonController], strict: 'all' })
  const withQs = await startApp(
    t,
    { controllers: [PersonController] },
    { server: { routerOptions: { querystringParser: (query: string) => qs.parse(query) } } },
  )
  const get = async (query: string, server = app) => (await server.inject(`/people/search?${query}`)).body

  await assertArrives(t, 'qs', anySearch, (search) => get(qs.stringify(search)))
  await assertArrives(t, 'qs, with bare brackets', anySearch, (search) =>
    get(qs.stringify(search, { encodeValuesOnly: true })),
  )
  await assertArrives(t, "qs, as the app's own parser too", anySearch, (search) =>
    get(qs.stringify(search), withQs),
  )
  for (const arrayFormat of ['brackets', 'repeat'] as const)
    await assertArrives(t, `qs, with the format ${arrayFormat}`, shallowSearch, (search) =>
      get(qs.stringify(search, { arrayFormat })),
    )
  await assertArrives(t, 'JSON text', anySearch, (search) => {
    const entries = Object.entries(search).map(([name, value]) => [name, JSON.stringify(value)])
    return get(String(new URLSearchParams(entries)))
  })

  const client = axios.create({
    baseURL: `${await app.listen({ host: '127.0.0.1', port: 0 })}/people`,
    proxy: false,
    validateStatus: null,
  })
  const asForm = { headers: { 'content-type': 'application/x-www-form-urlencoded' } }
  // axios trims each value that it writes.
  const untrimmed = (search: object) => /"\s|\s"/.test(JSON.stringify(search))
  const axiosSearch = anySearch.filter((search) => !untrimmed(search))

  await assertArrives(
    t,
    'axios, in a query',
    axiosSearch,
    async (params) => (await client.get('/search', { params })).data,
  )
  await assertArrives(
    t,
    'axios, in a form',
    axiosSearch,
    async (form) => (await client.post('/submit', form, asForm)).data,
  )
  await assertArrives(
    t,
    'axios, in a multipart form',
    axiosSearch,
    async (form) => (await client.postForm('/submit', form)).data,
  )
})
