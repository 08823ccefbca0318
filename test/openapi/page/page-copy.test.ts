import type { FastifyInstance } from 'fastify'
import { ApiSecurity, HttpError, type int } from 'fastify-phalcon-openapi'
import t from 'tap'
import { assertValidDocument } from '../../harness/contract.js'
import { bodySchemaOf, type Json, operationOf, refTo } from '../../harness/document.js'
import { send } from '../../harness/send.js'
import { startApp } from '../../harness/start-app.js'

interface Links {
  north?: North
  east?: East
  south?: South
  west?: West
  up?: Up
  down?: Down
}
interface North extends Links {
  /** @minimum 3 */
  miles: int
  sign: Sign
}
interface East extends Links {}
interface South extends Links {}
interface West extends Links {}
interface Up extends Links {}
interface Down extends Links {}

interface Sign {
  text: string
}

/** Its fields have the names of JSON Schema's keywords. */
interface Keywords {
  type: string
  allOf?: Keywords[]
  pattern?: string
}

export class MazeController {
  createAction(_body: North) {}

  listAction(): North[] {
    return []
  }

  signAction(_body: { sign: Sign; keywords?: Keywords }) {}

  @ApiSecurity('key')
  deleteAction(id: int) {
    throw new HttpError(409, 'Taken', { details: { by: id } })
  }
}

const options = {
  controllers: [MazeController],
  security: { key: { type: 'apiKey', in: 'header', name: 'x-key' } },
  authenticate: { key: 'external' },
}

const pageCopyOf = async (app: FastifyInstance): Promise<Json> =>
  (await app.inject('/docs/json?samples')).json()

function errorExamples(copy: Json, mediaType: string): Json {
  const responses = Object.entries<Json>(operationOf(copy, 'DELETE /mazes/{id}').responses)
  const errors = responses.filter(([, { content }]) => content)
  return Object.fromEntries(errors.map(([status, { content }]) => [status, content[mediaType].example]))
}

t.test("the page's copy cuts types that all lead to each other, and the document does not", async (t) => {
  const app = await startApp(t, options)
  const before = structuredClone(app.openapi())
  const copy = await pageCopyOf(app)
  await assertValidDocument(t, copy)
  t.strictSame((await app.inject('/docs/json')).json(), before)
  t.strictSame(before.components.schemas.North.properties.east, refTo('East'))

  const { North, Sign, East } = copy.components.schemas
  t.strictSame(bodySchemaOf(copy, 'POST /mazes'), refTo('North'))
  t.notMatch(JSON.stringify([North, operationOf(copy, 'GET /mazes').responses[200]]), '$ref')
  t.match(North.properties.east, {
    title: 'East',
    properties: { east: { title: 'East', description: /cut short/ } },
  })
  t.equal(East, undefined, 'a component that only the cut parts used is gone')
  t.strictSame(Sign, before.components.schemas.Sign, 'one that a small schema uses stays')
  t.strictSame(North.examples, [{ miles: 3, sign: { text: 'string' } }])
  t.equal((await send(app, 'POST /mazes', North.examples[0])).statusCode, 201)
  const { content } = operationOf(copy, 'POST /mazes/sign').requestBody
  t.strictSame(
    content['application/json'].example,
    { sign: { text: 'string' } },
    'a recursive body has an example',
  )

  t.strictSame(errorExamples(copy, 'application/json'), {
    401: { code: 401, message: 'Unauthorized' },
    403: { code: 403, message: 'Forbidden' },
    404: { code: 404, message: 'Not Found' },
    409: { code: 409, message: 'Conflict', details: { by: 0 } },
    default: { code: 500, message: 'Internal Server Error' },
  })
})

t.test("a problem's example has its own status too", async (t) => {
  const app = await startApp(t, { ...options, errorFormat: 'problem' })
  t.strictSame(errorExamples(await pageCopyOf(app), 'application/problem+json')[401], {
    type: 'about:blank',
    title: 'Unauthorized',
    status: 401,
    detail: 'Unauthorized',
  })
})
