import { Validator } from '@seriousme/openapi-schema-validator'
import { Ajv2020, type ValidateFunction } from 'ajv/dist/2020.js'
import addFormats from 'ajv-formats'
import type { FastifyInstance, LightMyRequestResponse } from 'fastify'
import type { Test } from 'tap'
import { bodySchemaOf, operationOf, resolveRef, type Json } from './document.js'

const openApi = new Validator()
const ajv = new Ajv2020({ strict: false, logger: false, ownProperties: true })
addFormats.default(ajv)

export async function assertValidDocument(t: Test, document: Json): Promise<void> {
  const { errors } = await openApi.validate(JSON.parse(JSON.stringify(document)))
  // The OpenAPI 3.1 schema does not look inside Schema Objects.
  const badSchemas = Object.entries<Json>(document.components?.schemas ?? {})
    .filter(([, schema]) => !ajv.validateSchema(schema))
    .map(([name]) => name)
  t.strictSame(
    { version: openApi.version, errors, badSchemas },
    { version: '3.1', errors: undefined, badSchemas: [] },
    'the document is valid OpenAPI 3.1',
  )
}

const compiled = new WeakMap<object, Map<Json, ValidateFunction>>()

function violations(document: Json, schema: Json, value: unknown): string[] {
  if (!compiled.has(document)) compiled.set(document, new Map())
  const known = compiled.get(document)!
  if (!known.has(schema)) known.set(schema, ajv.compile({ allOf: [schema], components: document.components }))
  const validate = known.get(schema)!
  return validate(value) ? [] : validate.errors!.map((error) => `${error.instancePath} ${error.message}`)
}

/** Whether a client that trusts the document would send this body. */
export function documentAccepts(app: FastifyInstance, route: string, body: unknown): boolean {
  const document = app.openapi()
  return violations(document, bodySchemaOf(document, route), body).length === 0
}

/** Asserts that the status, the media type and the body of a real answer are the documented ones. */
export function assertDocumented(
  t: Test,
  app: FastifyInstance,
  route: string,
  response: LightMyRequestResponse,
) {
  const document = app.openapi()
  const { responses } = operationOf(document, route)
  const { statusCode, headers, body } = response
  const title = `the ${statusCode} of ${route} is as documented`
  const documented = resolveRef(
    document,
    responses[statusCode] ?? (statusCode >= 400 ? responses.default : undefined),
  )
  if (!documented) return t.fail(title, { documented: Object.keys(responses) })
  if (body === '') return t.equal(documented.content, undefined, title)
  const mediaType = String(headers['content-type']).split(';')[0]!
  const schema = documented.content?.[mediaType]?.schema
  if (schema === undefined) return t.fail(title, { mediaType, documented })
  return t.strictSame(
    violations(document, schema, /json/.test(String(headers['content-type'])) ? response.json() : body),
    [],
    title,
  )
}
