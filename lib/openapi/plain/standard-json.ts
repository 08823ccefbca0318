import type { FastifySchema } from 'fastify'
import type { Warn } from '../../diagnostics/warnings.js'
import type { Direction } from '../../schema/shape/shape.js'
import type { Json } from '../components.js'

interface Standard {
  vendor: string
  jsonSchema?: Record<Direction, (options: object) => Json>
}

const standardOf = (schema: unknown): Standard | undefined =>
  (schema as { '~standard'?: Standard })?.['~standard']

const converted = { input: new WeakMap<object, Json | Error>(), output: new WeakMap<object, Json | Error>() }

function convert({ vendor, jsonSchema }: Standard, direction: Direction): Json | Error {
  if (!jsonSchema) return new Error(`${vendor} gives no JSON Schema for it`)
  try {
    return jsonSchema[direction]({ target: 'draft-2020-12' })
  } catch (error) {
    return error instanceof Error ? error : new Error(String(error))
  }
}

/** What a Standard Schema says of itself in JSON Schema, or why it cannot. Undefined for any other value. */
export function standardJson(schema: unknown, direction: Direction): Json | Error | undefined {
  const standard = standardOf(schema)
  if (!standard) return undefined
  const known = converted[direction]
  if (!known.has(schema as object)) known.set(schema as object, convert(standard, direction))
  return known.get(schema as object)
}

export function reportUnreadSchemas({ response, ...parts }: FastifySchema, place: string, warn: Warn): void {
  const report = (part: string, schema: unknown, direction: Direction): void => {
    const content = standardOf(schema) ? undefined : (schema as { content?: Record<string, Json> })?.content
    for (const media of Object.values(content ?? {})) report(part, media?.schema, direction)
    const result = standardJson(schema, direction)
    if (!(result instanceof Error)) return
    warn({
      code: 'UNDOCUMENTED_ROUTE',
      place,
      problem: `the document cannot describe its ${part} (${result.message}).`,
      fix: "Use a schema with a JSON form, such as Valibot's toStandardJsonSchema(schema), or set `hide: true` in the route's schema.",
    })
  }
  for (const part of ['params', 'querystring', 'headers', 'body'] as const) report(part, parts[part], 'input')
  for (const [status, schema] of Object.entries(response ?? {}))
    report(`${status} response`, schema, 'output')
}
