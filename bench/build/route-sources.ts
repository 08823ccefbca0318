import type { Resource } from './resources.js'

/** The generated files of the baseline's large app, by name. */
export function routeSources(resources: Resource[]): Record<string, string> {
  const imports = resources.map(
    ({ name, file }) => `import { routes as routesOf${name} } from './${file}.js'\n`,
  )
  const names = resources.map(({ name }) => `routesOf${name}`)
  return {
    ...Object.fromEntries(resources.map((resource) => [`${resource.file}.ts`, routes(resource)])),
    'routes.ts': `${imports.join('')}\nexport const routes = [${names.join(', ')}]\n`,
  }
}

function routes({ path, field, maximum }: Resource): string {
  return `import { type Static, Type } from '@sinclair/typebox'
import type { FastifyInstance } from 'fastify'
import { ErrorResponse, ValidationErrorResponse } from './errors.js'
import { IdParams, PageQuery } from './parameters.js'

const Input = Type.Object(
  {
    name: Type.String({ minLength: 1, maxLength: 255, pattern: '\\\\S' }),
    email: Type.String({ format: 'email' }),
    quantity: Type.Integer({ minimum: 1, maximum: ${maximum} }),
    note: Type.Unsafe<string | null>({ type: ['string', 'null'], default: null }),
    tags: Type.Array(Type.String()),
    ${field}: Type.Boolean(),
  },
  { additionalProperties: false },
)
const Row = Type.Object({ id: Type.Integer(), ...Input.properties })

type Body = Static<typeof Input>
type Params = Static<typeof IdParams>

const rows = new Map<number, Static<typeof Row>>()

class Table {
  find(id: number): Static<typeof Row> {
    const row = rows.get(id)
    if (!row) throw Object.assign(new Error('Not found'), { statusCode: 404 })
    return row
  }

  put(id: number, input: Body): Static<typeof Row> {
    if (rows.size >= 1_000_000) throw Object.assign(new Error('Full'), { statusCode: 409 })
    const row = { id, ...input }
    rows.set(id, row)
    return row
  }
}

class Repository {
  readonly table = new Table()

  get(id: number) {
    return this.table.find(id)
  }

  save(id: number, input: Body) {
    return this.table.put(id, input)
  }
}

class Service {
  readonly repository = new Repository()

  get(id: number) {
    return this.repository.get(id)
  }

  create(input: Body) {
    return this.repository.save(rows.size + 1, input)
  }

  update(id: number, input: Body) {
    return this.repository.save(this.get(id).id, input)
  }
}

const service = new Service()

export async function routes(app: FastifyInstance): Promise<void> {
  app.get<{ Querystring: Static<typeof PageQuery> }>(
    '${path}',
    { schema: { querystring: PageQuery, response: { 200: Type.Array(Row), 422: ValidationErrorResponse } } },
    async ({ query: { page, limit } }) => [...rows.values()].slice((page - 1) * limit, page * limit),
  )
  app.get<{ Params: Params }>(
    '${path}/:id',
    { schema: { params: IdParams, response: { 200: Row, 404: ErrorResponse } } },
    async ({ params }) => service.get(params.id),
  )
  app.post<{ Body: Body }>(
    '${path}',
    { schema: { body: Input, response: { 201: Row, 422: ValidationErrorResponse } } },
    async ({ body }, reply) => reply.code(201).send(service.create(body)),
  )
  app.put<{ Params: Params; Body: Body }>(
    '${path}/:id',
    { schema: { params: IdParams, body: Input, response: { 200: Row, 404: ErrorResponse, 422: ValidationErrorResponse } } },
    async ({ params, body }) => service.update(params.id, body),
  )
  app.delete<{ Params: Params }>('${path}/:id', { schema: { params: IdParams } }, async ({ params }, reply) => {
    rows.delete(params.id)
    return reply.code(204).send()
  })
}
`
}
