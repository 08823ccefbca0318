import { STATUS_CODES } from 'node:http'
import type { Json } from '../components.js'
import { undescribedText } from '../response-descriptions.js'
import type { PlainRoute } from './plain-route.js'
import { isObject, type PlainSchemas } from './plain-schemas.js'

const mediaTypesOf = (listed: unknown): string[] =>
  Array.isArray(listed) && listed.length > 0 ? listed : ['application/json']

/** Moves named examples from a schema to where OpenAPI has them. */
export function mediaOf({ 'x-examples': examples, ...schema }: Json): { schema: Json; examples: unknown } {
  return { schema, examples }
}

export function contentOf(value: unknown, mediaTypes: unknown, schemas: PlainSchemas): Json {
  const { content } = schemas.read(value)
  const entries = isObject(content)
    ? Object.entries(content as Record<string, Json>)
    : mediaTypesOf(mediaTypes).map((type): [string, Json] => [type, { schema: value }])
  const describe = ({ schema, ...others }: Json): Json => {
    const { 'x-response-description': _, ...converted } = schemas.convert(schema)
    const media = mediaOf(converted)
    return { ...others, schema: media.schema, examples: others.examples ?? media.examples }
  }
  return Object.fromEntries(entries.map(([type, media]) => [type, describe(media)]))
}

export function responsesOf({ schema, links }: PlainRoute, schemas: PlainSchemas): Json {
  if (!isObject(schema.response)) return { 200: { description: undescribedText } }
  const entries = Object.entries(schema.response).map(([status, value]) => {
    const response = { ...schemas.resolve(value).schema, ...schemas.read(value) }
    const isEmpty = status === '204' || status === '304' || response.type === 'null'
    const described = {
      description:
        response['x-response-description'] ?? response.description ?? STATUS_CODES[status] ?? 'Response',
      headers: isObject(response.headers) ? headersOf(response.headers, schemas) : undefined,
      content: isEmpty ? undefined : contentOf(value, schema.produces, schemas),
      links: links?.[status],
    }
    return [status === 'default' ? status : status.toUpperCase(), described]
  })
  return Object.fromEntries(entries)
}

function headersOf(headers: Json, schemas: PlainSchemas): Json {
  const entries = Object.entries(headers).map(([name, value]) => {
    const { description, ...schema } = schemas.convert(value)
    return [name, { description, schema }]
  })
  return Object.fromEntries(entries)
}
