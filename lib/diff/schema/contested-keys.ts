import { isPlainObject } from '../../rules/is-plain-object.js'
import type { JsonObject } from '../document/json.js'
import { type KnownKeywords, regexOf, type SchemaPart } from './schema-part.js'

// Beside a request's union of objects, lib/schema/typebox/contested-keys.ts writes what becomes of a value that mixes
// the keys of several members. A caller sends the fields of one member, so those schemas declare nothing.
// A schema that is not recognised here is compared like any other.

interface PartSource {
  partOf(schema: unknown): SchemaPart
  referredPart(schema: unknown): SchemaPart
}

export interface ContestedKeys {
  /** Parts whose `properties` repeat those of the members. */
  repeating: SchemaPart[]
  /** Parts that refuse only a value whose member would drop all its keys, or its tag. A dropped key is a change anyway. */
  redundant: SchemaPart[]
}

export function findContestedKeys(union: SchemaPart, source: PartSource): ContestedKeys {
  const found: ContestedKeys = { repeating: [], redundant: [] }
  const { anyOf = [], properties, allOf } = union.keywords
  if (anyOf.length < 2 || (!properties && !allOf)) return found
  const members = anyOf.filter((member) => source.referredPart(member).keywords.type === 'object')
  if (members.length < 2) return found
  const objects = members.map((member) => source.referredPart(member).keywords)

  const pending = [union]
  for (const part of pending) {
    if (asksForKeptTags(part.written, anyOf, source)) found.redundant.push(part)
    else if (asksForKeptKeys(part.written, members, objects)) found.redundant.push(part)
    else if (repeatsMembers(part.keywords, objects)) {
      found.repeating.push(part)
      pending.push(...(part.keywords.allOf ?? []).filter(isPlainObject).map((each) => source.partOf(each)))
    }
  }
  return found
}

function repeatsMembers(keywords: KnownKeywords, objects: KnownKeywords[]): boolean {
  if (keywords.type || keywords.$ref) return false
  if (hasOtherKeys(keywords) && !objects.some(hasOtherKeys)) return false
  const declared = new Set(objects.flatMap(fieldNames))
  return fieldNames(keywords).every((name) => declared.has(name))
}

/** Whether a schema says: the value has none of the members' keys, or it fits a member and has a key of that one. */
function asksForKeptKeys(schema: JsonObject, members: unknown[], objects: KnownKeywords[]): boolean {
  if (!Array.isArray(schema.anyOf) || Object.keys(schema).length > 1) return false
  const options = new Set(schema.anyOf.map(unorderedJson))
  if (!options.has(unorderedJson(withoutKeysOf(objects)))) return false
  return members.every((member, index) => {
    const withOwnKey = { allOf: [member, { not: withoutKeysOf([objects[index]!]) }] }
    return options.has(unorderedJson(member)) || options.has(unorderedJson(withOwnKey))
  })
}

/** Whether a schema says: the value carries no tag, or it fits a member that declares one. */
function asksForKeptTags(schema: JsonObject, members: unknown[], source: PartSource): boolean {
  if (!Array.isArray(schema.anyOf) || Object.keys(schema).length > 1) return false
  const tags = schema.anyOf.map(refusedTags).find((names) => names.length > 0)
  if (!tags) return false
  const options = new Set(schema.anyOf.map(unorderedJson))
  // A loop over a set also visits what is added on the way: here, the members of a member that is a union.
  const pending = new Set(members)
  for (const member of pending) {
    if (options.has(unorderedJson(member))) continue
    const { keywords } = source.referredPart(member)
    const inner = keywords.anyOf ?? keywords.oneOf
    if (inner) for (const each of inner) pending.add(each)
    else if (tags.some((name) => mayDeclare(keywords, name))) return false
  }
  return true
}

/** `['kind']` for `{ properties: { kind: { not: { enum: […] } } } }`, and none for any other schema. */
function refusedTags(schema: unknown): string[] {
  const onlyValueOf = (object: unknown, keyword: string): unknown =>
    isPlainObject(object) && Object.keys(object).length === 1 ? object[keyword] : undefined
  const properties = onlyValueOf(schema, 'properties')
  if (!isPlainObject(properties)) return []
  const refusesValues = (field: unknown): boolean =>
    Array.isArray(onlyValueOf(onlyValueOf(field, 'not'), 'enum'))
  return Object.values(properties).every(refusesValues) ? Object.keys(properties) : []
}

function mayDeclare(keywords: KnownKeywords, name: string): boolean {
  const {
    type = 'object',
    properties,
    patternProperties,
    additionalProperties,
    required = [],
    allOf,
    $ref,
  } = keywords
  if (![type].flat().includes('object')) return false
  const isFreeForm = !properties && !patternProperties
  if (isFreeForm || additionalProperties || allOf || $ref) return true
  if (fieldNames(keywords).includes(name) || required.includes(name)) return true
  return Object.keys(patternProperties ?? {}).some((pattern) => regexOf(pattern)!.test(name))
}

/** Whether the schema of a repeated key adds nothing to a member's own: it is the same, or a union that has it. */
export function isImpliedBy(repeated: unknown, own: unknown): boolean {
  const isUnion =
    isPlainObject(repeated) && Array.isArray(repeated.anyOf) && Object.keys(repeated).length === 1
  const options = isUnion ? [repeated, ...(repeated.anyOf as unknown[])] : [repeated]
  const text = unorderedJson(own)
  return options.some((option) => unorderedJson(option) === text)
}

const texts = new WeakMap<object, string>()

/** The same text for two schemas that differ only in the order of keys, members or values. */
function unorderedJson(value: unknown): string {
  if (!isPlainObject(value)) return writeUnordered(value)
  if (!texts.has(value)) texts.set(value, writeUnordered(value))
  return texts.get(value)!
}

function writeUnordered(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(writeUnordered).sort().join()}]`
  if (!isPlainObject(value)) return JSON.stringify(value)
  const entries = Object.entries(value).map(([key, part]) => {
    const isTuple = key === 'prefixItems' && Array.isArray(part)
    return JSON.stringify(key) + writeUnordered(isTuple ? { ...part } : part)
  })
  return `{${entries.sort().join()}}`
}

function withoutKeysOf(objects: KnownKeywords[]): JsonObject {
  if (objects.some(({ additionalProperties }) => additionalProperties)) return { maxProperties: 0 }
  const names = [...new Set(objects.flatMap(fieldNames))]
  const patterns = objects.flatMap(({ patternProperties = {} }) => Object.keys(patternProperties))
  const keys: JsonObject[] = patterns.map((pattern) => ({ pattern }))
  if (names.length > 0) keys.unshift({ enum: names })
  if (keys.length === 0) return {}
  return { propertyNames: { not: keys.length === 1 ? keys[0] : { anyOf: keys } } }
}

function fieldNames({ properties = {} }: KnownKeywords): string[] {
  return Object.keys(properties)
}

function hasOtherKeys({ additionalProperties, patternProperties }: KnownKeywords): boolean {
  return Boolean(additionalProperties) || patternProperties !== undefined
}
