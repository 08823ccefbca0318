import swagger from '@fastify/swagger'
import websocket from '@fastify/websocket'
import type { FastifyInstance } from 'fastify'
import t from 'tap'
import { type Json, operationOf, routesOf } from '../../harness/document.js'
import { newApp, startApp } from '../../harness/start-app.js'

const text = { type: 'string' }
const object = (properties: object, more?: object) => ({ type: 'object', properties, ...more })
const security = { key: { type: 'apiKey', in: 'header', name: 'x-key' } } as const
const server = { ajv: { customOptions: { strict: false } } }
const done = { 200: { description: 'Done', ...text } }

const schemas: Record<string, object> = {
  headers: {
    response: {
      201: object(
        { id: text },
        { 'x-response-description': 'Made', headers: { location: { ...text, description: 'Where' } } },
      ),
      202: { type: 'null', description: 'Queued' },
    },
  },
  cookies: {
    cookies: object({ cart: { ...text, description: 'Its id' }, theme: text }, { required: ['cart'] }),
  },
  style: {
    querystring: object(
      { ids: { type: 'array', items: text } },
      { style: 'pipeDelimited', explode: false, allowReserved: true },
    ),
  },
  'json-in-query': {
    querystring: object({
      filter: object({ a: text }, { 'x-consume': 'application/json', required: ['a'] }),
    }),
  },
  consumes: {
    consumes: ['application/x-www-form-urlencoded', 'text/plain'],
    body: object({ a: text }, { description: 'A form' }),
  },
  produces: { produces: ['text/csv'] },
  content: {
    body: { content: { 'text/plain': { schema: text } } },
    response: {
      200: {
        description: 'Either',
        content: { 'text/csv': { schema: text }, 'application/json': { schema: object({ a: text }) } },
      },
    },
  },
  examples: {
    body: object({ a: text }, { 'x-examples': { short: { summary: 'Short', value: { a: 'b' } } } }),
  },
  credential: { security: [{ key: [] }], headers: object({ 'x-key': text, 'x-trace': text }) },
  servers: { servers: [{ url: 'https://files.example.com' }] },
  alternatives: { querystring: { oneOf: [object({ a: text }), object({ b: text })] } },
}

function addRoutes(app: FastifyInstance) {
  for (const [name, schema] of Object.entries(schemas)) {
    const links = name === 'servers' ? { 200: { again: { operationId: name } } } : undefined
    const options = {
      links,
      schema: structuredClone({ summary: name, operationId: name, response: done, ...schema }),
    }
    app.post(`/${name}`, options, async () => '')
  }
}

t.test('a plain route is documented as @fastify/swagger does it', async (t) => {
  const peer = newApp(t, server)
  await peer.register(swagger, { openapi: { openapi: '3.1.0', components: { securitySchemes: security } } })
  addRoutes(peer)
  await peer.ready()
  const expected: Json = JSON.parse(JSON.stringify(peer.swagger()))
  const document = (await startApp(t, { security }, { server, after: addRoutes })).openapi()
  // @fastify/swagger lists the parameters of alternatives, and drops the rule that joins them.
  const { oneOf } = schemas.alternatives.querystring
  operationOf(expected, 'POST /alternatives')['x-parameterRules'] = { query: { allOf: [{ oneOf }] } }
  for (const route of routesOf(expected))
    t.strictSame(operationOf(document, route), operationOf(expected, route), route)
  t.equal(routesOf(expected).length, Object.keys(schemas).length)
})

for (const order of ['before', 'after'] as const) {
  t.test(`@fastify/websocket, registered ${order} the plugin, adds no operation`, async (t) => {
    const app = await startApp(
      t,
      {},
      {
        before: (app) => order === 'before' && app.register(websocket),
        async after(app) {
          if (order === 'after') await app.register(websocket)
          app.get('/health', async () => 'ok')
          app.get('/live', { websocket: true }, () => {})
          app.head('/probe', async () => '')
          app.get('/tagged', { schema: { tags: ['X-HIDDEN'] } }, async () => '')
        },
      },
    )
    t.strictSame(routesOf(app.openapi()), ['GET /health', 'HEAD /probe'])
  })
}

t.test('a plain route gets a summary from its id, or else from its path', async (t) => {
  const after = (app: FastifyInstance) => {
    app.get('/files/:name', { schema: { tags: ['Files'] } }, async () => '')
    app.post('/files', { schema: { operationId: 'upload_file' } }, async () => '')
  }
  const document = (await startApp(t, {}, { after })).openapi()
  t.equal(operationOf(document, 'GET /files/{name}').summary, 'Get files by name')
  t.equal(operationOf(document, 'POST /files').summary, 'Upload file')
  t.strictSame(document.tags, [{ name: 'Files' }])
})
