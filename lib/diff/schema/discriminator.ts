import { isPlainObject } from '../../rules/is-plain-object.js'
import { namesInDiscriminator } from '../document/sameness.js'
import { literalsOfField } from './overlap.js'
import type { OpaqueKeyword, SchemaPart } from './schema-part.js'
import type { SchemaReader } from './schema-reader.js'

const known = new WeakMap<SchemaPart, OpaqueKeyword[]>()

/** A part's `discriminator`, unless it only repeats the literal values that the members give their tag. */
export function opaqueDiscriminator(part: SchemaPart, reader: SchemaReader): OpaqueKeyword[] {
  const { discriminator } = part.keywords
  if (!discriminator) return []
  if (!known.has(part)) {
    const schema = { discriminator, members: namesInDiscriminator(part.written) }
    known.set(part, repeatsTags(part, reader) ? [] : [{ name: 'discriminator', schema }])
  }
  return known.get(part)!
}

function repeatsTags({ keywords }: SchemaPart, reader: SchemaReader): boolean {
  const { propertyName, mapping = {}, ...others } = keywords.discriminator!
  const members = keywords.oneOf ?? keywords.anyOf
  const isUnderstood =
    typeof propertyName === 'string' && isPlainObject(mapping) && Object.keys(others).length === 0
  if (!members || !isUnderstood) return false

  const tagsOf = (schema: unknown): unknown[] => {
    const objects = reader.read(schema).alternatives.filter(({ type }) => type === 'object')
    const lists = objects.map((object) => literalsOfField(object, propertyName))
    return lists.includes(undefined) ? [] : lists.flat()
  }
  const leadsToItsTag = ([tag, ref]: [string, unknown]): boolean => {
    const target = reader.document.findTarget(String(ref))
    return target !== undefined && tagsOf(target).includes(tag)
  }
  return members.every((member) => tagsOf(member).length > 0) && Object.entries(mapping).every(leadsToItsTag)
}
