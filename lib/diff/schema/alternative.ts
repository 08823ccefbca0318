import type { JsonScalar } from '../../rules/one-of.js'
import type { SchemaReader } from './schema-reader.js'
import type { KnownKeywords, SchemaPart, ValueType } from './schema-part.js'

/** A schema as a list of alternatives, with no `$ref`, `allOf` or nested union left. */
export interface FlatSchema {
  /** The schemas of the document that it was read from. All of them apply. A piece of a schema has none. */
  written?: unknown[]
  alternatives: Alternative[]
  /** True if it has too many alternatives to list. */
  isTooLarge?: boolean
  /** Its default, as JSON. */
  default?: string
  /** True for a field that does not travel this way: `readOnly` in a request, or `writeOnly` in a response. */
  isWithheld?: boolean
  /** The same two facts where only a member of its union states them, as JSON. */
  ofMembers?: string
}

/** The values of one type that pass all of some parts. Each value of an `enum` is an alternative of its own. */
export interface Alternative {
  reader: SchemaReader
  type: ValueType
  parts: SchemaPart[]
  /** Its only value, if it has just one. */
  literal?: JsonScalar
  /** For a piece of an object, the fields that are held to one case. A field with no alternatives is absent. */
  cases?: Map<string, FlatSchema>
}

export function isLiteral({ literal }: Alternative): boolean {
  return literal !== undefined
}

/** What the parts of an alternative give one keyword. */
export function valuesOf<Name extends keyof KnownKeywords>(
  { parts }: Alternative,
  name: Name,
): Exclude<KnownKeywords[Name], undefined>[] {
  const values = parts.map(({ keywords }) => keywords[name])
  return values.filter((value): value is Exclude<KnownKeywords[Name], undefined> => value !== undefined)
}

export interface CountRange {
  min: number
  max: number
}

/** The limits on a length, or on a number of items or keys. */
export function countRange(alternative: Alternative, noun: 'Length' | 'Items' | 'Properties'): CountRange {
  return {
    min: Math.max(0, ...valuesOf(alternative, `min${noun}`)),
    max: Math.min(Infinity, ...valuesOf(alternative, `max${noun}`)),
  }
}
