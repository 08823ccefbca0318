import { Type } from '@sinclair/typebox'
import type { Shape } from '../schema/shape/shape.js'
import { discriminatorOf, isNullable, flatMembers, jsonTypes } from '../schema/shape/union.js'
import { type Keywords, safeIntegers } from '../schema/typebox/rule-keywords.js'
import {
  definitionOf,
  publishedKeywords,
  requiredTag,
  type TypeBoxOptions,
  toTypeBox,
} from '../schema/typebox/to-typebox.js'
import type { Components } from './components.js'
import { enumKeywords } from './enum-keywords.js'

/** A body's integer is refused beyond the range in which it keeps its digits. */
export function bodyKeywords(shape: Shape): Keywords[] {
  return [...(shape.kind === 'integer' ? [safeIntegers] : []), ...publishedKeywords(shape)]
}

/**
 * Many tools want `items` on every array, and Spectral does not take `false`. After a tuple's `maxItems`, it changes
 * nothing. hey-api makes one more element of any `items` but an `anyOf` with two or more entries. So that lists the
 * types of the elements, and a single one twice.
 */
function itemsKeywords(shape: Shape): Keywords[] {
  if (shape.kind !== 'tuple' || shape.rest) return []
  const types = [...new Set(shape.items.flatMap(jsonTypes))].filter((type) => type !== 'file')
  const anyOf = types.map((type) => (type === 'array' ? { type, items: {} } : { type }))
  if (anyOf.length === 1) anyOf.push(anyOf[0]!)
  return [{ items: anyOf.length > 0 ? { anyOf } : {} }]
}

/** Writes shapes as the document shows them: named ones as components, tagged unions with a discriminator. */
export function documentSchemaOptions(
  components: Components,
  keywords = publishedKeywords,
  isResponse = false,
): TypeBoxOptions {
  const define = (shape: Shape): object =>
    definitionOf(shape, documentSchemaOptions(components, keywords, shape.identity!.direction === 'output'))
  const pointerTo = (shape: Shape): string => components.pointerTo(shape.identity!, () => define(shape))
  const schemaOptions: TypeBoxOptions = {
    isResponse,
    keywords(shape) {
      const rules = keywords(shape)
      return [...rules, ...enumKeywords(shape, rules), ...itemsKeywords(shape)]
    },
    reference: (shape) => Type.Unsafe({ $ref: pointerTo(shape) }),
    structure(shape) {
      if (shape.kind !== 'union') return undefined
      const members = flatMembers(shape).filter(({ kind }) => kind !== 'null')
      const tag = discriminatorOf(members)
      const isSpelledOut = shape.members.filter(({ kind }) => kind !== 'null').length > 1
      if (!tag || !isSpelledOut) return undefined
      const mapping = members.every(({ identity }) => identity)
        ? Object.fromEntries([...tag.members].map(([value, member]) => [value, pointerTo(member)]))
        : undefined
      // OpenAPI's discriminator only knows text.
      const isText = [...tag.members.keys()].every((value) => typeof value === 'string')
      const oneOf = members.map((member) => toTypeBox(member, schemaOptions))
      const schema = Type.Unsafe({
        oneOf,
        ...requiredTag(shape),
        ...(isText && { discriminator: { propertyName: tag.name, mapping } }),
      })
      return isNullable(shape) ? Type.Union([schema, Type.Null()]) : schema
    },
  }
  return schemaOptions
}
