import { isPlainObject } from '../../rules/is-plain-object.js'
import { isJsonScalar, type JsonScalar } from '../../rules/one-of.js'
import type { JsonObject } from '../document/json.js'
import { annotations } from '../document/keywords.js'

export const valueTypes = ['string', 'number', 'boolean', 'array', 'object', 'null'] as const
export type ValueType = (typeof valueTypes)[number]

type Test<Value> = (value: unknown) => value is Value

const isNumber: Test<number> = (value): value is number => Number.isFinite(value)
const isPositive: Test<number> = (value): value is number => isNumber(value) && value > 0
const isText: Test<string> = (value) => typeof value === 'string'
const isFlag: Test<boolean> = (value) => typeof value === 'boolean'
const isAnything: Test<unknown> = (value): value is unknown => value !== undefined
const isSchema: Test<boolean | JsonObject> = (value) => isFlag(value) || isPlainObject(value)
const isPattern: Test<string> = (value): value is string => isText(value) && regexOf(value) !== undefined

function isListOf<Item>(isItem: Test<Item>): Test<Item[]> {
  return (value): value is Item[] => Array.isArray(value) && value.every(isItem)
}

function isType(value: unknown): value is string | string[] {
  return [value].flat().every((name) => name === 'integer' || valueTypes.includes(name as ValueType))
}

function isSchemaByName(value: unknown): value is JsonObject {
  return isPlainObject(value) && Object.values(value).every(isSchema)
}

function isSchemaByPattern(value: unknown): value is JsonObject {
  return isSchemaByName(value) && Object.keys(value).every(isPattern)
}

/** The keywords that the comparison understands. One whose value fails its test counts as unknown. */
const understood = {
  $ref: isText,
  allOf: isListOf(isSchema),
  anyOf: isListOf(isSchema),
  oneOf: isListOf(isSchema),
  not: isSchema,
  discriminator: isPlainObject,
  default: isAnything,
  readOnly: isFlag,
  writeOnly: isFlag,
  type: isType,
  const: isJsonScalar,
  enum: isListOf<JsonScalar>(isJsonScalar),
  minimum: isNumber,
  maximum: isNumber,
  exclusiveMinimum: isNumber,
  exclusiveMaximum: isNumber,
  multipleOf: isPositive,
  minLength: isNumber,
  maxLength: isNumber,
  pattern: isPattern,
  format: isText,
  contentEncoding: isText,
  prefixItems: isListOf(isSchema),
  items: isSchema,
  minItems: isNumber,
  maxItems: isNumber,
  uniqueItems: isFlag,
  properties: isSchemaByName,
  patternProperties: isSchemaByPattern,
  additionalProperties: isSchema,
  propertyNames: isSchema,
  required: isListOf(isText),
  minProperties: isNumber,
  maxProperties: isNumber,
}

export type KnownKeywords = {
  [Name in keyof typeof understood]?: (typeof understood)[Name] extends Test<infer Value> ? Value : never
}

/** These say which schemas apply, or how a field is used. They refuse no value themselves. */
const neutral = new Set(['$ref', 'allOf', 'anyOf', 'default', 'readOnly', 'writeOnly'])

/** Keywords that only have a meaning together. */
const groups = [
  ['if', 'then', 'else'],
  ['contains', 'minContains', 'maxContains'],
]

/** Keywords of which we know just this: they only refuse values, and only of one type. */
const restrictedTypes = new Map<string, ValueType>([
  ['contains', 'array'],
  ['dependentRequired', 'object'],
])

/** A keyword that can only be compared for equality. */
export interface OpaqueKeyword {
  name: string
  /** A schema with the keyword, and with those on which its meaning depends. */
  schema: JsonObject
  restrictedType?: ValueType
}

/** One schema object, without what its `$ref`, `allOf` and `anyOf` add. */
export interface SchemaPart {
  id: number
  written: JsonObject
  keywords: KnownKeywords
  opaque: OpaqueKeyword[]
  /** False for a part such as `{ $ref, default }`, which refuses no value by itself. */
  hasRules: boolean
  /** False where `properties` only checks keys that other parts declare. See contested-keys.ts. */
  declaresKeys: boolean
}

export function readSchemaPart(written: JsonObject, id: number): SchemaPart {
  const keywords: JsonObject = {}
  const opaque = new Map<string, OpaqueKeyword>()
  for (const [name, value] of Object.entries(written)) {
    if (annotations.has(name)) continue
    if (Object.hasOwn(understood, name) && understood[name as keyof KnownKeywords](value)) {
      keywords[name] = value
      continue
    }
    const keyword = opaqueKeyword(written, name)
    opaque.set(keyword.name, keyword)
  }
  const hasRules = opaque.size > 0 || Object.keys(keywords).some((name) => !neutral.has(name))
  return { id, written, keywords, opaque: [...opaque.values()], hasRules, declaresKeys: true }
}

function opaqueKeyword(written: JsonObject, name: string): OpaqueKeyword {
  // What is left unevaluated depends on every other keyword of the schema.
  if (name.startsWith('unevaluated')) return { name, schema: written }
  const group = groups.find((names) => names.includes(name)) ?? [name]
  const present = group.filter((each) => Object.hasOwn(written, each))
  const schema = Object.fromEntries(present.map((each) => [each, written[each]]))
  return { name: group[0]!, schema, restrictedType: restrictedTypes.get(group[0]!) }
}

const regexes = new Map<string, RegExp | undefined>()

/** Nothing for a pattern that is not valid. */
export function regexOf(pattern: string): RegExp | undefined {
  if (!regexes.has(pattern)) regexes.set(pattern, compile(pattern))
  return regexes.get(pattern)
}

function compile(pattern: string): RegExp | undefined {
  try {
    return new RegExp(pattern, 'u')
  } catch {
    return undefined
  }
}
