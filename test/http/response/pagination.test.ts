import t from 'tap'
import { ApiController, ApiPaginated, Max, Min, type int, type Page } from 'fastify-phalcon-openapi'
import { assertDocumented } from '../../harness/contract.js'
import { fieldsOf, parametersOf, responseSchemaOf } from '../../harness/document.js'
import { answerOf, assertBlames, errorsOf, send } from '../../harness/send.js'
import { startApp } from '../../harness/start-app.js'

export interface Row {
  id: int
}

export class Window {
  @Min(0) page: int = 0
  @Max(500) limit: int = 20
}

const rows: Row[] = Array.from({ length: 45 }, (_, index) => ({ id: index + 1, secret: 'x' }))
const ids = (...list: number[]) => list.map((id) => ({ id }))

export class RowController extends ApiController {
  listAction(page: int = 1, limit: int = 20) {
    return { page, limit }
  }
  listWindowsAction(query: Window) {
    return { ...query }
  }
  getSheetAction(page: int = 1, limit: int = 20) {
    return { page, limit }
  }

  @ApiPaginated() listAllAction() {
    return rows
  }
  @ApiPaginated() async listFewAction(limit: int = 2) {
    return limit > 0 ? rows : []
  }
  @ApiPaginated({ dataField: 'items' }) listNamedAction() {
    return rows
  }
  @ApiPaginated() getPagedAction(page: int = 1, limit: int = 20) {
    return this.paginate(rows.slice(0, 2), 900, page, limit)
  }

  @ApiPaginated({ dataField: 'items' })
  listRenamedAction(): Page<Row> {
    return { data: rows.slice(0, 1), total: 9, page: 3, per_page: 1 }
  }
}

const pages: [title: string, url: string, page: object][] = [
  ['an array is sliced', '/rows/all?page=2&limit=2', { data: ids(3, 4), total: 45, page: 2, per_page: 2 }],
  [
    'the last page may be short',
    '/rows/all?page=12&limit=4',
    { data: ids(45), total: 45, page: 12, per_page: 4 },
  ],
  [
    'a page past the end is empty',
    '/rows/all?page=99&limit=4',
    { data: [], total: 45, page: 99, per_page: 4 },
  ],
  [
    "the action's own default for limit is used",
    '/rows/few',
    { data: ids(1, 2), total: 45, page: 1, per_page: 2 },
  ],
  ['dataField renames the list', '/rows/named?limit=1', { items: ids(1), total: 45, page: 1, per_page: 1 }],
  [
    'a Page is not sliced again',
    '/rows/paged?page=5&limit=2',
    { data: ids(1, 2), total: 900, page: 5, per_page: 2 },
  ],
  [
    'dataField renames the list of a Page',
    '/rows/renamed',
    { items: ids(1), total: 9, page: 3, per_page: 1 },
  ],
]

t.test('pagination', async (t) => {
  const app = await startApp(t, { controllers: [RowController] })
  const document = app.openapi()

  await t.test('@ApiPaginated answers a page', async (t) => {
    for (const [title, url, page] of pages) {
      const response = await send(app, `GET ${url}`)
      t.strictSame(answerOf(response), [200, page], title)
      assertDocumented(t, app, `GET ${url.split('?')[0]}`, response)
    }
    t.strictSame(fieldsOf(document, responseSchemaOf(document, 'GET /rows/all')), [
      'data',
      'total',
      'page',
      'per_page',
    ])
  })

  for (const path of ['/rows', '/rows/all', '/rows/paged']) {
    await t.test(`page and limit of ${path} are bounded, and documented so`, async (t) => {
      for (const query of ['page=0', 'page=-1', 'page=1000001', 'limit=-1', 'limit=0', 'limit=101']) {
        assertBlames(t, await send(app, `GET ${path}?${query}`), query.split('=')[0], query)
      }
      t.strictSame(errorsOf(await send(app, `GET ${path}?page=1000000&limit=100`)), [])
      t.hasStrict(parametersOf(document, `GET ${path}`, 'query'), {
        page: { schema: { type: 'integer', minimum: 1, maximum: 1_000_000, default: 1 } },
        limit: { schema: { type: 'integer', minimum: 1, maximum: 100 } },
      })
    })
  }

  await t.test('rules of their own replace a bound, and leave the other', async (t) => {
    t.strictSame((await send(app, 'GET /rows/windows?page=0&limit=500')).json(), { page: 0, limit: 500 })
    t.strictSame(errorsOf(await send(app, 'GET /rows/windows?limit=501')), ['limit must be at most 500'])
    t.strictSame(errorsOf(await send(app, 'GET /rows/windows?limit=-1')), ['limit must be at least 1'])
  })

  await t.test('other actions have no such bounds', async (t) => {
    t.strictSame((await send(app, 'GET /rows/sheet?page=0&limit=999')).json(), { page: 0, limit: 999 })
  })
})

t.test('maxPageSize bounds limit, also where the plugin adds it', async (t) => {
  const app = await startApp(t, { controllers: [RowController], maxPageSize: 25 })
  for (const path of ['/rows', '/rows/all']) {
    t.strictSame(errorsOf(await send(app, `GET ${path}?limit=25`)), [])
    t.strictSame(errorsOf(await send(app, `GET ${path}?limit=26`)), ['limit must be at most 25'])
  }
})
