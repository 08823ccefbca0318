import type { JsonScalar } from '../../rules/one-of.js'
import type { Alternative } from './alternative.js'
import { isKnownFormat, mayAllow } from './literals.js'
import { type SchemaPart, type ValueType, valueTypes } from './schema-part.js'
import type { SchemaReader } from './schema-reader.js'

const allValues: Partial<Record<ValueType, JsonScalar[]>> = { null: [null], boolean: [true, false] }

/** The values that pass all these parts: an alternative for each type, or for each value where they are listed. */
export function listAlternatives(parts: SchemaPart[], reader: SchemaReader): Alternative[] {
  const listed = listedValues(parts)
  const types = valueTypes.filter((type) => parts.every((part) => allowsType(part, type)))
  return types.flatMap((type) => {
    const whole: Alternative = { reader, type, parts }
    const values = listed ?? allValues[type]
    if (!values) return [whole]
    const allowed = values.filter((value) => mayAllow(whole, value))
    if (parts.every(isEvaluated)) return allowed.map((value) => reader.plainLiteral(value))
    return allowed.map((literal) => ({ ...whole, literal }))
  })
}

/** Whether a part has nothing more to say of a value that `mayAllow` has let through. */
function isEvaluated({ keywords, opaque }: SchemaPart): boolean {
  if (keywords.format !== undefined && !isKnownFormat(keywords.format)) return false
  return (
    opaque.length === 0 &&
    ['not', 'oneOf', 'discriminator', 'contentEncoding'].every((name) => !(name in keywords))
  )
}

function allowsType({ keywords }: SchemaPart, type: ValueType): boolean {
  if (keywords.type === undefined) return true
  const names = [keywords.type].flat()
  return names.includes(type) || (type === 'number' && names.includes('integer'))
}

/** The values that every `enum` and `const` has, or nothing if there is no such keyword. */
function listedValues(parts: SchemaPart[]): JsonScalar[] | undefined {
  const lists: Set<JsonScalar>[] = []
  for (const { keywords } of parts) {
    if (keywords.enum) lists.push(new Set(keywords.enum))
    if (keywords.const !== undefined) lists.push(new Set([keywords.const]))
  }
  const [first, ...others] = lists
  return first && [...first].filter((value) => others.every((list) => list.has(value)))
}
