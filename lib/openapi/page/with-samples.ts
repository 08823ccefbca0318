import type { OpenApiDocument } from '../../../types/openapi.js'
import { withUsualInput } from './with-usual-input.js'

export interface Schema {
  type?: string | string[]
  format?: string
  pattern?: string
  minLength?: number
  maxLength?: number
  minimum?: number
  maximum?: number
  allOf?: Schema[]
  prefixItems?: Schema[]
  enum?: unknown[]
  examples?: unknown[]
}

const formatSamples: Record<string, string> = {
  binary: '',
  email: 'user@example.com',
  uri: 'https://example.com/',
  uuid: '3fa85f64-5717-4562-b3fc-2c963f66afa6',
  date: '2030-01-31',
  'date-time': '2030-01-31T12:00:00Z',
}

function matches(text: string, pattern = ''): boolean {
  try {
    return new RegExp(pattern, 'u').test(text)
  } catch {
    // A host's own validator may take a pattern that is no Unicode regex.
    return false
  }
}

function textSample({ format, pattern, minLength = 0, maxLength = Infinity, allOf = [] }: Schema) {
  const word = 'string'.padEnd(Math.min(minLength, 1000), 'string').slice(0, maxLength)
  const fits = (text: string): boolean =>
    text.length >= minLength &&
    text.length <= maxLength &&
    [{ pattern }, ...allOf].every((part) => matches(text, part.pattern))
  return (format ? [formatSamples[format]] : [word, '0']).find((text) => text !== undefined && fits(text))
}

/** A plain value for a scalar or a tuple of scalars, or undefined. */
export function sampleOf(schema: Schema): unknown {
  const { type, minimum = -Infinity, maximum = Infinity, prefixItems } = schema
  const given = schema.examples ?? schema.enum
  const items = prefixItems?.map(sampleOf)
  if (given) return given[0]
  if (items) return items.includes(undefined) ? undefined : items
  const [first] = [type].flat()
  if (first === 'string') return textSample(schema)
  if (['exclusiveMinimum', 'exclusiveMaximum', 'multipleOf'].some((key) => key in schema)) return undefined
  if (first === 'integer' || first === 'number') return Math.min(Math.max(0, minimum), maximum)
  return first === 'boolean' ? true : undefined
}

/**
 * Left alone, Swagger UI makes up text from a pattern (`"]"` for a name, and no URL for a URL), takes
 * 16 digits for an integer, fills a tuple with nulls, and sends random bytes for a list's unpicked file.
 */
function withSample(schema: Schema): object {
  const { type, pattern, format, minimum, maximum, prefixItems, allOf } = schema
  // It is given every object of the document, also a `properties` whose fields have the names of keywords.
  const isSchema = typeof [type].flat()[0] === 'string'
  const hasValue = ['examples', 'example', 'default', 'enum', 'const'].some((key) => key in schema)
  const isWide = minimum === Number.MIN_SAFE_INTEGER || maximum === Number.MAX_SAFE_INTEGER
  if (!isSchema || hasValue || !(pattern || format === 'binary' || isWide || prefixItems)) return schema
  const sample = sampleOf(schema)
  if (sample !== undefined) return { ...schema, examples: [sample] }
  const [inner, ...others] = Array.isArray(allOf) ? allOf : []
  // Only the outer pattern shapes the made-up text, and that of @NotBlank says the least.
  return pattern === '\\S' && inner?.pattern
    ? { ...schema, pattern: inner.pattern, allOf: [{ ...inner, pattern }, ...others] }
    : schema
}

/** The same contract, with examples that make "Try it out" propose a body that passes. */
export function withSamples(document: OpenApiDocument): OpenApiDocument {
  return JSON.parse(JSON.stringify(document), (_, node: unknown) =>
    typeof node === 'object' && node !== null
      ? withSample(withUsualInput(node as Record<string, unknown>))
      : node,
  )
}
