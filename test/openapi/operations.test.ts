import t from 'tap'
import {
  ApiController,
  ApiDescription,
  ApiIgnore,
  ApiResponse,
  ApiTag,
  HttpError,
  type int,
} from 'fastify-phalcon-openapi'
import { assertDocumented } from '../harness/contract.js'
import {
  fieldsOf,
  operationOf,
  parametersOf,
  refTo,
  resolveRef,
  responseSchemaOf,
  routesOf,
  statusesOf,
} from '../harness/document.js'
import { answerOf, errorsOf, send } from '../harness/send.js'
import { startApp } from '../harness/start-app.js'

export class Post {
  title!: string
}

export class Conflict {
  existing!: int
}

export interface Secret {
  level: int
}

export class PostController extends ApiController {
  /**
   * List the posts
   * of everyone.
   *
   * Newest first.
   *
   * Drafts are left out.
   * @param author Whose posts to show.
   * @deprecated
   */
  listAction(author?: string): Post[] {
    return author ? [] : [{ title: 'a' }]
  }

  /** From the docblock. */
  @ApiDescription({ summary: 'Read a post', description: 'With its title.' })
  async getAction(id: int): Promise<Post | null> {
    return id === 1 ? { title: 'a' } : null
  }

  @ApiResponse(409, Conflict)
  @ApiResponse(410)
  createAction(body: Post) {
    const conflict = { existing: 1, secret: 2 }
    return body.title === 'old' ? this.json(conflict, 409) : this.json(body)
  }

  deleteAction(id: int) {
    void id
  }
  getCountAction() {
    return { count: 1 as int }
  }

  async publishAction(id: int) {
    if (id === 2) return this.json({ job: 'j1' }, 202)
    if (id === 3) return this.error(409, 'Already published')
    if (id === 4) throw new HttpError(403, 'Not yours')
    return { url: '/posts/1' }
  }

  @ApiResponse(200, Post) getLatestAction() {
    return { title: 'a', draft: true }
  }
  @ApiIgnore() debugAction(body: Secret) {
    return body
  }
}

@ApiTag('Back office')
export class ReportController {
  listAction() {}
  @ApiTag('Exports') exportAction() {}
}

@ApiIgnore()
export class ProbeController {
  listAction() {
    return { up: true }
  }
}

t.test('operations', async (t) => {
  const app = await startApp(t, { controllers: [PostController, ReportController, ProbeController] })
  const document = app.openapi()

  await t.test('statuses follow from the action', async (t) => {
    const statuses = {
      'GET /posts/count': ['200'],
      'GET /posts': ['200', '422'],
      'GET /posts/{id}': ['200', '404'],
      'DELETE /posts/{id}': ['204', '404'],
      'POST /posts': ['201', '409', '410', '422'],
      'POST /posts/{id}/publish': ['200', '202', '403', '404', '409'],
    }
    for (const [route, expected] of Object.entries(statuses)) {
      t.strictSame(statusesOf(document, route), [...expected, 'default'], route)
    }
  })

  await t.test('each status has its schema', async (t) => {
    const schemas: [route: string, status: number | 'default', schema?: object][] = [
      ['GET /posts', 200, { type: 'array', items: refTo('Post') }],
      ['GET /posts/{id}', 200, refTo('Post')],
      ['GET /posts/{id}', 404, refTo('ErrorResponse')],
      ['GET /posts/{id}', 'default', refTo('ErrorResponse')],
      ['GET /posts/latest', 200, refTo('Post')],
      ['POST /posts', 409, refTo('Conflict')],
      ['POST /posts', 422, refTo('ValidationErrorResponse')],
      ['POST /posts/{id}/publish', 409, refTo('ErrorResponse')],
      ['DELETE /posts/{id}', 204],
    ]
    for (const [route, status, schema] of schemas) {
      t.strictSame(responseSchemaOf(document, route, status), schema, `${status} of ${route}`)
    }
    t.strictSame(fieldsOf(document, responseSchemaOf(document, 'POST /posts/{id}/publish', 202)), ['job'])
    t.strictSame(fieldsOf(document, refTo('ValidationErrorResponse')), ['code', 'message', 'errors'])
    t.equal(
      resolveRef(document, responseSchemaOf(document, 'GET /posts/count')).properties.count.type,
      'integer',
    )
  })

  await t.test('real answers match them', async (t) => {
    for (const [id, status] of Object.entries({ 1: 200, 2: 202, 3: 409, 4: 403 })) {
      const response = await send(app, `POST /posts/${id}/publish`)
      t.equal(response.statusCode, status)
      assertDocumented(t, app, 'POST /posts/{id}/publish', response)
    }
    t.strictSame(answerOf(await send(app, 'POST /posts', { title: 'old' })), [409, { existing: 1 }])
    t.strictSame(answerOf(await send(app, 'GET /posts/latest')), [200, { title: 'a' }])
  })

  await t.test("a docblock's first paragraph is the summary, and the rest the description", async (t) => {
    const { summary, description, deprecated } = operationOf(document, 'GET /posts')
    t.match(summary, /^List the posts\sof everyone\.$/)
    t.equal(description, 'Newest first.\n\nDrafts are left out.')
    t.equal(deprecated, true)
    t.equal(parametersOf(document, 'GET /posts', 'query').author.description, 'Whose posts to show.')
  })

  await t.test('@ApiDescription replaces the docblock', async (t) => {
    t.hasStrict(operationOf(document, 'GET /posts/{id}'), {
      summary: 'Read a post',
      description: 'With its title.',
    })
  })

  await t.test("@ApiTag replaces the tag, and the method's the class's", async (t) => {
    t.strictSame(operationOf(document, 'GET /reports').tags, ['Back office'])
    t.strictSame(operationOf(document, 'POST /reports/export').tags, ['Exports'])
  })

  await t.test('@ApiIgnore leaves no trace, but the route is served and validated', async (t) => {
    t.strictSame(
      routesOf(document).filter((route) => /debug|probes/.test(route)),
      [],
    )
    t.notMatch(JSON.stringify(document), /Secret|Probe/)
    t.strictSame(answerOf(await send(app, 'GET /probes')), [200, { up: true }])
    t.strictSame(errorsOf(await send(app, 'POST /posts/debug', {})), ['level is required'])
  })
})
