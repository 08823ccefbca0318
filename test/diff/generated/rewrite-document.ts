import type { Json } from '../../harness/document.js'
import type { Random } from '../../truth/random.js'

/** A document that means the same: its unions, enums and fields are shuffled, and some of its fields become `$ref`s. */
export function rewriteDocument(document: Json, random: Random): Json {
  const moved: Json = {}
  const names = new Map<string, string>()
  const shuffled = (items: Json[]): Json[] => {
    const ranked = items.map((item) => ({ item, rank: random.between(0, 1e6) }))
    return ranked.sort((one, other) => one.rank - other.rank).map(({ item }) => item)
  }
  const referenceTo = (schema: Json): Json => {
    const text = JSON.stringify({ ...schema, enum: schema.enum?.toSorted() })
    if (!names.has(text)) names.set(text, `Moved${names.size}`)
    moved[names.get(text)!] = schema
    return { $ref: `#/components/schemas/${names.get(text)}` }
  }
  const copy = JSON.parse(JSON.stringify(document), (key, value) => {
    if (key === 'x-enum-varnames') return undefined
    if (['anyOf', 'oneOf', 'enum', 'required', 'type'].includes(key) && Array.isArray(value))
      return shuffled(value)
    if (key !== 'properties') return value
    const fields = shuffled(Object.entries(value))
    return Object.fromEntries(
      fields.map(([name, schema]) => [name, schema.type === 'string' ? referenceTo(schema) : schema]),
    )
  })
  Object.assign(copy.components.schemas, moved)
  return copy
}
