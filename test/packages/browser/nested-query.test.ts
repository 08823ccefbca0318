import { Get, type int, type Query } from 'fastify-phalcon-openapi'
import t from 'tap'
import { startApp } from '../../harness/start-app.js'
import { launchBrowser, openDocs } from './open-docs.js'
import { execute, tryOut } from './swagger-ui.js'

export interface Filter {
  born?: { gte?: Date }
  age?: int | { gte?: int }
  or?: { ids: int[] }[]
}

export class PersonController {
  @Get() searchAction(
    filter?: Query<Filter, 'filter'>,
    where?: Query<{ name?: string | { like: string } }, 'where'>,
    sort?: { by: string; order: 'asc' | 'desc' }[],
    age?: int | { gte?: int },
    name?: string | { like: string },
  ) {
    return { filter, where, sort, age, name }
  }

  @Get() childrenAction(
    parentId?: int | null,
    open?: boolean | null,
    state?: 'new' | 'done' | null,
    ids?: int[] | null,
  ) {
    return { parentId, open, state, ids }
  }
}

const browser = await launchBrowser(t)
const app = await startApp(t, { controllers: [PersonController] })
const docs = `${await app.listen({ host: '127.0.0.1', port: 0 })}/docs`

t.test('"Try it out" sends nested parameters', async (t) => {
  const { page, complaints } = await openDocs(t, browser, docs)
  const search = await tryOut(page, 'GET /people/search')
  const fill = (name: string, text: string) =>
    search.locator(`tr[data-param-name="${name}"]`).locator('textarea, input').fill(text)
  t.equal((await execute(search))[0], 200, 'what the page proposes is valid')

  const values = {
    filter: { born: { gte: '1990-01-02T03:04:05.000Z' }, age: { gte: 18 }, or: [{ ids: [1, 2] }] },
    where: { name: { like: 'a&b' } },
    sort: [{ by: 'name', order: 'desc' }],
    age: { gte: 5 },
    name: { like: 'Zoë' },
  }
  // A list has an editor for each item.
  for (const [name, value] of Object.entries(values)) await fill(name, JSON.stringify([value].flat()[0]))
  t.strictSame(await execute(search), [200, values])

  await fill('age', '5')
  await fill('name', 'Zoë')
  t.strictSame(await execute(search), [200, { ...values, age: 5, name: 'Zoë' }], 'the scalars of a union')
  t.strictSame(complaints, [])
})

t.test('"Try it out" sends null', async (t) => {
  const { page, complaints } = await openDocs(t, browser, docs)
  const children = await tryOut(page, 'GET /people/children')
  const row = (name: string) => children.locator(`tr[data-param-name="${name}"]`)
  t.strictSame(await execute(children), [200, {}], 'nothing is sent unless it is filled in')
  await row('parentId').locator('input').fill('null')
  await row('open').locator('select').selectOption('true')
  await row('state').locator('select').selectOption('done')
  await row('ids').getByRole('button', { name: /^Add/ }).click()
  await row('ids').locator('input').fill('7')
  t.strictSame(await execute(children), [200, { parentId: null, open: true, state: 'done', ids: [7] }])
  t.strictSame(complaints, [])
})
