import type { FastifySchema } from 'fastify'
import type { Warn } from '../../diagnostics/warnings.js'
import {
  isStandardSchema,
  standardJsonSchema,
  type StandardSchema,
} from '../../schema/foreign/standard-schema.js'
import type { Direction } from '../../schema/shape/shape.js'
import type { Json } from '../components.js'

const converted = {
  input: new WeakMap<object, Json | undefined>(),
  output: new WeakMap<object, Json | undefined>(),
}

/** Converted once, since a schema's parts are told apart by identity. */
export function standardJson(schema: StandardSchema, direction: Direction): Json | undefined {
  const known = converted[direction]
  if (!known.has(schema)) known.set(schema, standardJsonSchema(schema, direction) as Json | undefined)
  return known.get(schema)
}

export function reportUnreadSchemas({ response, ...parts }: FastifySchema, place: string, warn: Warn): void {
  const report = (part: string, schema: unknown, direction: Direction): void => {
    const content = isStandardSchema(schema)
      ? undefined
      : (schema as { content?: Record<string, Json> })?.content
    for (const media of Object.values(content ?? {})) report(part, media?.schema, direction)
    if (!isStandardSchema(schema) || standardJson(schema, direction)) return
    warn({
      code: 'UNDOCUMENTED_ROUTE',
      place,
      problem: `the document cannot describe its ${part}, for which ${schema['~standard'].vendor} gives no JSON Schema.`,
      fix: "Use a schema with a JSON form, such as Valibot's toStandardJsonSchema(schema), or set `hide: true` in the route's schema.",
    })
  }
  for (const part of ['params', 'querystring', 'headers', 'body'] as const) report(part, parts[part], 'input')
  for (const [status, schema] of Object.entries(response ?? {}))
    report(`${status} response`, schema, 'output')
}
