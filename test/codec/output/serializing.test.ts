import fc from 'fast-check'
import t from 'tap'
import { ApiController, Get, type int } from 'fastify-phalcon-openapi'
import { send } from '../../harness/send.js'
import { startApp } from '../../harness/start-app.js'

interface Row {
  note?: string
  id: int
  name: string
  tags: Record<string, string | null>
}

let rows: Row[] = []

export class RowController extends ApiController {
  listAction() {
    return rows
  }
  @Get('/plain') plainAction(): { id: 1; more: unknown } | { id: 1 } {
    return { id: 1 }
  }
  @Get('/either') eitherAction(first: boolean) {
    const row = { id: 1, ab: 'x', cd: 'y' }
    const one: { id: number; ab: string } = row
    const other: { id: number; cd: string } = row
    return first ? this.json(one) : this.json(other)
  }
}

const app = await startApp(t, { controllers: [RowController] })
const written = async (value: Row[]) => ((rows = value), (await send(app, 'GET /rows')).body)

t.test('a long list is written whole', async (t) => {
  for (const length of [255, 256, 257, 512, 1000]) {
    const list = Array.from({ length }, (_, id) => ({ id, name: `😀${id}`, tags: {} }))
    t.ok((await written(list)) === JSON.stringify(list), `${length} items`)
  }
})

t.test('any text is written as JSON.stringify writes it', async (t) => {
  const unit = fc.constantFrom(...'ab"\\/\n\0\u001f\u007fé\u2028😀', '\ud800', '\udfff')
  const text = fc.string({ unit, maxLength: 40, size: 'max' })
  const row = fc.tuple(
    fc.option(text, { nil: undefined }),
    fc.integer(),
    text,
    fc.dictionary(text, fc.option(text)),
  )
  const lists = fc.array(
    row.map(([note, id, name, tags]) => ({ note, id, name, tags })),
    { maxLength: 3 },
  )
  const agrees = fc.asyncProperty(lists, async (list) => (await written(list)) === JSON.stringify(list))
  await t.resolves(fc.assert(agrees, { seed: 7, numRuns: 200 }))
})

t.test(
  'a value that fits two inferred shapes is not guessed at, even if their texts are equally long',
  async (t) => {
    t.equal((await send(app, 'GET /rows/either?first=false')).statusCode, 500)
  },
)

t.test('a member that would add a null is not taken for the fuller one', async (t) => {
  t.equal((await send(app, 'GET /rows/plain')).body, '{"id":1}')
})
