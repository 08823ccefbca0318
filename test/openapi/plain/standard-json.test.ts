import { toStandardJsonSchema } from '@valibot/to-json-schema'
import { type } from 'arktype'
import type { FastifyInstance } from 'fastify'
import t from 'tap'
import * as v from 'valibot'
import { z } from 'zod'
import { documentAccepts } from '../../harness/contract.js'
import { bodySchemaOf, parametersOf, refTo, responseSchemaOf } from '../../harness/document.js'
import { startApp, startUpError } from '../../harness/start-app.js'

/** What a type provider's compilers do. */
function acceptStandardSchemas(app: FastifyInstance) {
  app.setValidatorCompiler(({ schema }) => (value) => {
    const result = schema['~standard'].validate(value)
    return result.issues ? { error: new Error('Invalid') } : { value: result.value }
  })
  app.setSerializerCompiler(() => JSON.stringify)
}

const bodies = {
  zod: z.object({ email: z.email(), role: z.string().default('member') }),
  valibot: toStandardJsonSchema(
    v.object({ email: v.pipe(v.string(), v.email()), role: v.optional(v.string(), 'member') }),
  ),
  arktype: type({ email: 'string.email', role: 'string = "member"' }),
}
const Tag = z.object({ name: z.string() }).meta({ id: 'StandardTag' })
const Tree = z.object({
  get children() {
    return z.array(Tree)
  },
})

t.test('plain routes with Standard Schemas', async (t) => {
  const app = await startApp(
    t,
    { strict: true },
    {
      before: acceptStandardSchemas,
      after(app) {
        for (const [name, body] of Object.entries(bodies))
          app.post(`/${name}`, { schema: { body, response: { 200: body } } }, async (request) => request.body)
        const querystring = z.object({ q: z.string().min(2).describe('Words'), page: z.int().default(1) })
        app.get(
          '/search',
          { schema: { querystring, response: { 200: z.object({ at: z.date() }) } } },
          async () => ({}),
        )
        app.post('/tag', { schema: { body: z.object({ tag: Tag }) } }, async () => '')
        app.post('/tags', { schema: { body: z.array(Tag) } }, async () => '')
        app.post('/tree', { schema: { body: Tree } }, async () => '')
      },
    },
  )
  const document = app.openapi()

  for (const name of Object.keys(bodies)) {
    for (const payload of [{ email: 'kim@example.com' }, { email: 'nope' }, { role: 'admin' }]) {
      const { statusCode } = await app.inject({ method: 'POST', url: `/${name}`, payload })
      t.equal(
        documentAccepts(app, `POST /${name}`, payload),
        statusCode === 200,
        `${name} ${JSON.stringify(payload)}`,
      )
    }
  }
  // Valibot's converter does not count a default as always there.
  for (const name of ['zod', 'arktype']) {
    t.strictSame(
      responseSchemaOf(document, `POST /${name}`).required,
      ['email', 'role'],
      `${name} always sends role`,
    )
  }
  t.hasStrict(parametersOf(document, 'GET /search', 'query'), {
    q: { required: true, description: 'Words', schema: { minLength: 2 } },
    page: { required: false, schema: { default: 1 } },
  })
  t.strictSame(
    responseSchemaOf(document, 'GET /search').required,
    ['at'],
    'a part with no JSON form loses no more than itself',
  )
  t.strictSame(bodySchemaOf(document, 'POST /tag').properties.tag, refTo('StandardTag'))
  t.strictSame(bodySchemaOf(document, 'POST /tags').items, refTo('StandardTag'))
  t.ok(documentAccepts(app, 'POST /tree', { children: [{ children: [] }] }))
  t.notOk(documentAccepts(app, 'POST /tree', { children: [{ children: 1 }] }))
})

t.test('a schema with no JSON Schema is reported', async (t) => {
  const after = (app: FastifyInstance) => app.post('/raw', { schema: { body: v.string() } }, async () => '')
  t.match(await startUpError(t, { strict: true }, { before: acceptStandardSchemas, after }), {
    code: 'FST_PHALCON_UNDOCUMENTED_ROUTE',
    message: /^POST \/raw: .*its body.*toStandardJsonSchema/,
  })
})
