import fc from 'fast-check'
import t from 'tap'
import type { int } from 'fastify-phalcon-openapi'
import { assertDocumented } from '../../harness/contract.js'
import { assertBlames, errorsOf, send } from '../../harness/send.js'
import { startApp } from '../../harness/start-app.js'

let received: any

export class Search {
  perPage?: int
  price?: number
  open?: boolean
  text?: string
  tags?: string[]
  ids?: int[]
  sort?: 'asc' | 'desc'
  level?: 1 | 2
  since?: Date
  serial?: bigint
}

export class ItemController {
  getSearchAction(query: Search) {
    received = { ...query }
  }
  getNearAction(radius: int, unit: string = 'km', max: int = 10) {
    received = { radius, unit, max }
  }
  getAction(id: int) {
    received = id
  }
}

export class WordController {
  getAction(word: string) {
    received = word
  }
}

const accepted: [query: string, value: object][] = [
  ['perPage=5', { perPage: 5 }],
  ['perPage=-5', { perPage: -5 }],
  ['perPage=9007199254740991', { perPage: Number.MAX_SAFE_INTEGER }],
  ['price=-1.25', { price: -1.25 }],
  ['open=true', { open: true }],
  ['open=1', { open: true }],
  ['open=false', { open: false }],
  ['open=on', { open: true }],
  ['open=0', { open: false }],
  ['text=007', { text: '007' }],
  ['text=null', { text: 'null' }],
  ['text=', { text: '' }],
  ['text=a+b%26%C3%AB', { text: 'a b&ë' }],
  ['tags=red', { tags: ['red'] }],
  ['tags=red,blue', { tags: ['red,blue'] }],
  ['tags=red&tags=blue', { tags: ['red', 'blue'] }],
  ['tags[]=red', { tags: ['red'] }],
  ['ids%5B%5D=1&ids%5B%5D=2', { ids: [1, 2] }],
  ['open=True', { open: true }],
  ['open=FALSE', { open: false }],
  ['ids=1,2&ids=3', { ids: [1, 2, 3] }],
  ['ids[1]=5&ids[0]=4&ids[999]=6', { ids: [4, 5, 6] }],
  ['ids[10]=2&ids[9]=1', { ids: [1, 2] }],
  ['tags[0]=a,b', { tags: ['a,b'] }],
  ['sort=asc&level=2', { sort: 'asc', level: 2 }],
  ['since=2027-04-30T10:00:00Z', { since: new Date('2027-04-30T10:00:00Z') }],
  ['serial=9007199254740995', { serial: 9007199254740995n }],
  ['perPage=&price=&open=&since=&serial=&level=', {}],
  ['other=1&__proto__=1&constructor=1', {}],
]

const refused: Record<string, string[]> = {
  perPage: [
    'Infinity',
    '1e999',
    '0x10',
    '0b1',
    '9007199254740993',
    '-9007199254740993',
    '1.5',
    '5px',
    '%205',
    '5%0A',
    '1_000',
    'null',
    '%D9%A5',
    '1&perPage=2',
  ],
  price: ['NaN', 'Infinity', '-Infinity', '1e999', '0x10', '1,5', '1.2.3', '-', '%20'],
  open: ['yes', '2', 'null'],
  text: ['a&text=b'],
  ids: ['x', '1&ids=x', '1,x', '1,,2', '1,'],
  sort: ['ASC'],
  level: ['3'],
  since: ['2027-04-31T00:00:00Z', '2027-04-30', '1700000000'],
  serial: ['1.5', '0x10'],
}

t.test('query and path values', async (t) => {
  const app = await startApp(t, { controllers: [ItemController, WordController] })

  async function receive(url: string) {
    received = undefined
    return { status: (await send(app, `GET ${url}`)).statusCode, value: received }
  }

  await t.test('query text becomes its type', async (t) => {
    for (const [query, value] of accepted) {
      t.strictSame(await receive(`/items/search?${query}`), { status: 200, value }, query)
    }
  })

  await t.test('a bad query value is a 422 that names it', async (t) => {
    for (const [name, values] of Object.entries(refused)) {
      for (const value of values) {
        assertBlames(t, await send(app, `GET /items/search?${name}=${value}`), name, `${name}=${value}`)
      }
    }
  })

  await t.test('a parameter is required unless it has a default', async (t) => {
    t.strictSame((await receive('/items/near?radius=2&max=')).value, { radius: 2, unit: 'km', max: 10 })
    assertBlames(t, await send(app, 'GET /items/near?radius='), 'radius', 'an empty value is not zero')
    const response = await send(app, 'GET /items/near?max=x')
    t.strictSame(errorsOf(response), ['radius is required', 'max must be of type integer'])
    assertDocumented(t, app, 'GET /items/near', response)
  })

  await t.test('a bad path value is a 404 that names the cause', async (t) => {
    for (const id of ['abc', '1.5', '0x10', '1e999', '9007199254740993', '%201']) {
      const response = await send(app, `GET /items/${id}`)
      t.equal(response.statusCode, 404, id)
      t.match(response.json(), { code: 404, message: /\bid must/ })
      assertDocumented(t, app, 'GET /items/{id}', response)
    }
  })

  const fuzz = (title: string, arbitrary: fc.Arbitrary<any>, holds: (value: any) => Promise<boolean>) =>
    t.resolves(fc.assert(fc.asyncProperty(arbitrary, holds), { seed: 20_261, numRuns: 200 }), title)
  const search = (name: string, value: unknown) =>
    receive(`/items/search?${name}=${encodeURIComponent(String(value))}`)
  const anyText = fc.string({ unit: 'binary', maxLength: 8 })
  const numberLike = fc.string({
    unit: fc.constantFrom(...'00112599-+.eExb_ \n'),
    minLength: 1,
    maxLength: 20,
  })

  await fuzz('every safe integer arrives, by query and by path', fc.maxSafeInteger(), async (n) => {
    return (await search('perPage', n)).value?.perPage === n && (await receive(`/items/${n}`)).value === n
  })

  await fuzz(
    'every finite number arrives as JavaScript prints it',
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    async (n) => {
      return (await search('price', n)).value?.price === n
    },
  )

  await fuzz('any text arrives unchanged, by query and by path', anyText, async (text) => {
    return (
      (await search('text', text)).value?.text === text &&
      (await receive(`/words/w${encodeURIComponent(text)}`)).value === `w${text}`
    )
  })

  await fuzz('text like a number is refused, or read as the decimal that it is', numberLike, async (text) => {
    const results = [await search('perPage', text), await receive(`/items/0${encodeURIComponent(text)}`)]
    const isRead = (value: unknown, from: string) =>
      Number.isSafeInteger(value) && value === Number(from) && !/[xb_\s]/.test(from)
    const [query, path] = results
    return (
      (query.status === 422 || isRead(query.value?.perPage, text)) &&
      (path.status === 404 || isRead(path.value, `0${text}`))
    )
  })

  const names = fc.constantFrom(
    ...Object.keys(refused),
    'tags',
    'tags[]',
    'ids[]',
    'text[]',
    'ids[0]',
    '__proto__',
    '',
  )
  await fuzz(
    'any query is a 200 or a 422',
    fc.array(fc.tuple(names, fc.oneof(anyText, numberLike))),
    async (pairs) => {
      return [200, 422].includes((await receive(`/items/search?${new URLSearchParams(pairs)}`)).status)
    },
  )
})
