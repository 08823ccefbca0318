import { STATUS_CODES } from 'node:http'
import type { FastifySchema } from 'fastify'
import type { DtoShapes } from '../../http/dto-route.js'
import { placeholdersOf } from '../../routing/path.js'
import type { ObjectShape } from '../../schema/shape/shape.js'
import type { Json } from '../components.js'
import { describeBody, describeParameter } from '../describe-inputs.js'
import { describeResponse } from '../describe-responses.js'
import type { Writing } from '../writing.js'
import { isObject, plainJson, PlainSchemas } from './plain-schemas.js'

/** A route that the app added with Fastify's own methods. */
export interface PlainRoute {
  methods: string[]
  url: string
  schema: FastifySchema & Json
  dtos: DtoShapes
  sharedSchemas(): Record<string, unknown>
}

/** The OpenAPI paths of a Fastify URL. An optional last parameter makes two. */
export function pathsOf(url: string): string[] {
  const path = url
    .replace(/::|:([^/(.:?-]+)(?:\((?:[^()\\]|\\.|\((?:[^()\\]|\\.)*\))*\))?/g, (_, name?: string) =>
      name ? `{${name}}` : ':',
    )
    .replace(/^\*$/, '/*')
    .replace(/\*$/, '{*}')
  return path.endsWith('?') ? [path.replace(/\/[^/]*$/, '') || '/', path.slice(0, -1)] : [path || '/']
}

const places = { params: 'path', querystring: 'query', headers: 'header' } as const
const copied = ['tags', 'summary', 'description', 'operationId', 'deprecated', 'security', 'externalDocs']

export function describePlainRoute(route: PlainRoute, path: string, writing: Writing): Json {
  const { schema, dtos } = route
  const schemas = new PlainSchemas(route.sharedSchemas(), writing)
  const placeholders = placeholdersOf(path)
  const declared = Object.entries(places).flatMap(([part, place]) => {
    const dto = dtos[part as keyof DtoShapes] as ObjectShape | undefined
    return dto
      ? dto.fields.map((field) => describeParameter(field, place, writing.target))
      : parametersOf(schema[part], place, schemas)
  })
  const parameters = [
    ...placeholders.map(
      (name) =>
        declared.find((each) => each.in === 'path' && each.name === name) ?? {
          name,
          in: 'path',
          required: true,
          schema: { type: 'string' },
        },
    ),
    ...declared.filter((each) => each.in !== 'path'),
  ]
  const requestBody = dtos.body
    ? describeBody(
        { shape: dtos.body, absent: 'required', mediaType: 'application/json' },
        writing.bodyTarget,
      )
    : schema.body !== undefined && {
        required: true,
        content: contentOf(schema.body, schema.consumes, schemas),
      }
  return {
    ...Object.fromEntries(
      Object.entries(schema).filter(([key]) => copied.includes(key) || key.startsWith('x-')),
    ),
    ...(parameters.length > 0 && { parameters }),
    ...(requestBody && { requestBody }),
    responses: { ...impliedErrors(dtos, writing), ...responsesOf(schema, schemas) },
  }
}

function parametersOf(value: unknown, place: string, schemas: PlainSchemas, base?: Json): Json[] {
  const { schema, root } = schemas.resolve(value, base)
  const own = Object.entries(isObject(schema.properties) ? schema.properties : {}).map(
    ([name, property]) => ({
      name,
      in: place,
      required: place === 'path' || (Array.isArray(schema.required) && schema.required.includes(name)),
      description: plainJson(property).description,
      schema: schemas.convert(property, root),
    }),
  )
  const parts: unknown[] = Array.isArray(schema.allOf) ? schema.allOf : []
  return [...own, ...parts.flatMap((part) => parametersOf(part, place, schemas, root))]
}

function contentOf(value: unknown, mediaTypes: unknown, schemas: PlainSchemas): Json {
  const { content } = plainJson(value)
  const entries = isObject(content)
    ? Object.entries(content).map(([type, each]) => [type, (each as Json).schema] as const)
    : ((mediaTypes as string[] | undefined) ?? ['application/json']).map((type) => [type, value] as const)
  return Object.fromEntries(entries.map(([type, schema]) => [type, { schema: schemas.convert(schema) }]))
}

function responsesOf({ response, produces }: PlainRoute['schema'], schemas: PlainSchemas): Json {
  if (!isObject(response)) return { 200: { description: 'Not described by the route' } }
  const entries = Object.entries(response).map(([status, value]) => {
    const { description = STATUS_CODES[status] ?? 'Response' } = plainJson(value)
    const content = status === '204' || status === '304' ? undefined : contentOf(value, produces, schemas)
    return [status === 'default' ? status : status.toUpperCase(), { description, content }]
  })
  return Object.fromEntries(entries)
}

function impliedErrors({ params, ...others }: DtoShapes, writing: Writing): Json {
  const statuses: (number | 'default')[] = [
    ...(params ? [404] : []),
    ...(Object.keys(others).length > 0 ? [422] : []),
  ]
  if (statuses.length > 0) statuses.push('default')
  return Object.fromEntries(
    statuses.map((status) => [status, describeResponse(status, { error: true }, writing)]),
  )
}
