import { keywordRule } from '../../rules/built-in.js'
import { fieldMessage } from '../../rules/default-messages.js'
import { formats } from '../../rules/formats.js'
import type { Rule } from '../../rules/rule.js'
import type { Shape } from '../shape/shape.js'
import { jsonTypes } from '../shape/union.js'
import { compileSchema } from '../typebox/compile-schema.js'
import type { JsonSchema } from './json-schema.js'

/**
 * Keywords that have no shape or rule of their own, by the type that they apply to.
 * `schemaRule` has Ajv test these, and only these.
 */
const otherKeywords: Record<string, string[]> = {
  object: ['minProperties', 'maxProperties', 'propertyNames', 'dependentRequired'],
  array: ['contains', 'minContains', 'maxContains'],
}
const anyKeywords = ['not', 'if']

/** Adds a rule for each keyword of a schema that constrains this shape. */
export function withKeywords(shape: Shape, schema: JsonSchema): Shape {
  const [type] = shape.kind === 'bigint' ? ['number'] : jsonTypes(shape)
  const rules = Object.entries(schema).flatMap(([keyword, value]) => {
    if (anyKeywords.includes(keyword) || otherKeywords[type!]?.includes(keyword))
      return [schemaRule(keyword, schema, type!)]
    // JSON Schema takes a format that it does not know for a note.
    if (keyword === 'format' && !Object.hasOwn(formats, value as string)) return []
    const rule = keywordRule(keyword, typeof value === 'bigint' ? Number(value) : value)
    return rule && rule.target === type ? [rule] : []
  })
  return rules.length > 0 ? { ...shape, rules: [...(shape.rules ?? []), ...rules] } : shape
}

/** What a shape's structure and notes already say. */
const structural = new Set(
  `$schema $id $defs definitions type nullable properties patternProperties additionalProperties items prefixItems
  additionalItems description title examples deprecated readOnly writeOnly default id`.split(/\s+/),
)

/** Keeps a schema's other keywords for the document, where its library enforces them. */
export function withPublishedKeywords(shape: Shape, schema: JsonSchema): Shape {
  if (shape.kind === 'null' || shape.kind === 'file') return shape
  const entries = Object.entries(schema).filter(([keyword, value]) => {
    if (keyword === 'required') return !schema.properties
    // Zod gives each integer these bounds, which are no choice of the app's.
    if (shape.kind === 'integer' && Math.abs(value as number) === Number.MAX_SAFE_INTEGER) return false
    // A reference would point into a schema that the document does not hold.
    return !structural.has(keyword) && !JSON.stringify(value)?.includes('"$ref"')
  })
  return entries.length > 0 ? { ...shape, published: [publishedRule(Object.fromEntries(entries))] } : shape
}

/** A rule for a shape's `published` list: the document shows its keywords, and its test passes everything. */
export function publishedRule(keywords: Record<string, unknown>): Rule {
  return { name: 'schema', target: 'scalar', keywords, exact: true, test: () => true, message: () => '' }
}

function schemaRule(keyword: string, schema: JsonSchema, type: string): Rule {
  const companions =
    keyword === 'if' ? ['then', 'else'] : /contains/i.test(keyword) ? otherKeywords.array! : []
  const keywords = Object.fromEntries(
    [keyword, ...companions].filter((key) => key in schema).map((key) => [key, schema[key]]),
  )
  let validate: ((value: unknown) => boolean) | undefined
  return {
    name: keyword,
    target: type === 'object' || type === 'array' ? type : 'scalar',
    keywords,
    exact: true,
    test: (value) => (validate ??= compileSchema(keywords))(value),
    message: fieldMessage('schema', { reason: `must satisfy ${JSON.stringify(keywords)}` }),
  }
}
