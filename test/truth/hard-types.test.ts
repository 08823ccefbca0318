import { ApiPaginated, Get, type int } from 'fastify-phalcon-openapi'
import t from 'tap'
import { startApp } from '../harness/start-app.js'
import { assertTruthful } from './assert-truthful.js'
import {
  type Collections,
  Comment,
  type Coupon,
  type Envelope,
  type Figure,
  type NestedSearch,
  type Scalars,
  type Search,
  type Tree,
  type Unions,
} from './fixtures/hard-types.js'

/** Each action answers with what it got, so that a value crosses validation, hydration and serialization. */
export class EchoController {
  figureAction(body: Figure) {
    return body
  }

  commentAction(body: Comment) {
    return body
  }

  treeAction(body: { root: Tree }) {
    return body
  }

  unionsAction(body: Unions) {
    return body
  }

  collectionsAction(body: Collections) {
    return body
  }

  scalarsAction(body: Scalars) {
    return body
  }

  patchAction(id: int, body: Partial<Omit<Scalars, 'host'>>) {
    return { id, body }
  }

  genericAction(body: Envelope<Envelope<Figure | null>>) {
    return body
  }

  couponAction(body: Coupon) {
    return body
  }

  @ApiPaginated()
  batchAction(body: Comment[]) {
    return body
  }

  fieldsAction(name: string, count: int = 1, at?: Date) {
    return { name, count, at }
  }

  @Get()
  searchAction(query: Search) {
    return query
  }

  @Get()
  filterAction(query: NestedSearch) {
    return query
  }

  getAction(serial: bigint) {
    return serial % 2n === 0n ? { serial } : null
  }
}

for (const errorFormat of ['phalcon', 'problem']) {
  for (const unknownFields of ['drop', 'reject']) {
    t.test(`errorFormat ${errorFormat}, unknownFields ${unknownFields}`, async (t) => {
      const after = async (app) => {
        const body = await app.schemaOf(Comment)
        app.post('/plain', { schema: { body, response: { 200: body } } }, async (request) => request.body)
      }
      const app = await startApp(t, { controllers: [EchoController], errorFormat, unknownFields }, { after })
      await assertTruthful(t, app)
    })
  }
}
