import { ownValue } from '../document/json.js'
import { type Alternative, valuesOf } from '../schema/alternative.js'
import { opaqueDiscriminator } from '../schema/discriminator.js'
import { AlternativeIndex, indexOf } from '../schema/overlap.js'
import type { OpaqueKeyword, SchemaPart } from '../schema/schema-part.js'
import type { SchemaReader } from '../schema/schema-reader.js'
import { type Difference, type InclusionContext, uncertain } from './difference.js'

/** Compares the keywords that cannot be compared by their values alone: `not`, `oneOf`, and those we do not know. */
export function compareOpaqueKeywords(
  sent: Alternative,
  taken: Alternative,
  context: InclusionContext,
): Difference[] {
  const [sentKeywords, takenKeywords] = [opaqueKeywordsOf(sent), opaqueKeywordsOf(taken)]
  const isSame = (one: OpaqueKeyword, other: OpaqueKeyword): boolean =>
    context.isSame([one.schema], [other.schema])
  const added = takenKeywords.filter((keyword) => !sentKeywords.some((own) => isSame(own, keyword)))
  const lost = sentKeywords.filter((own) => !takenKeywords.some((keyword) => isSame(own, keyword)))
  // To lose a keyword that only refuses values is safe.
  const names = [...added, ...lost.filter(({ restrictedType }) => !restrictedType)].map(({ name }) => name)
  if (!valuesOf(taken, 'not').every((schema) => avoids(sent, schema, taken.reader, context)))
    names.push('not')
  if (!taken.parts.every((part) => fitsOnlyOne(sent, part, taken.reader, context))) names.push('oneOf')
  return [...new Set(names)].map((keyword) => {
    const fingerprint = fingerprintOf(sent, keyword) + fingerprintOf(taken, keyword)
    return uncertain({ kind: 'keyword', keyword, fingerprint })
  })
}

function opaqueKeywordsOf({ parts, type, reader }: Alternative): OpaqueKeyword[] {
  const keywords = parts.flatMap((part) => [...part.opaque, ...opaqueDiscriminator(part, reader)])
  return keywords.filter(({ restrictedType = type }) => restrictedType === type)
}

const fingerprints = new WeakMap<SchemaPart, Map<string, string>>()

function fingerprintOf({ parts, reader }: Alternative, keyword: string): string {
  const ofParts = parts.map((part) => {
    const value = part.opaque.find(({ name }) => name === keyword)?.schema ?? ownValue(part.written, keyword)
    if (value === undefined) return ''
    if (!fingerprints.has(part)) fingerprints.set(part, new Map())
    const known = fingerprints.get(part)!
    if (!known.has(keyword)) known.set(keyword, reader.document.fingerprint(value))
    return known.get(keyword)!
  })
  return ofParts.join('')
}

/** Whether no value of `sent` passes the schema of a `not`. */
function avoids(
  sent: Alternative,
  schema: unknown,
  reader: SchemaReader,
  context: InclusionContext,
): boolean {
  if (valuesOf(sent, 'not').some((own) => context.isSame([own], [schema]))) return true
  const refused = reader.read(schema)
  return !refused.isTooLarge && indexOf(refused).overlapping(sent).length === 0
}

/** Whether no value of `sent` passes two members of a part's `oneOf`. */
function fitsOnlyOne(
  sent: Alternative,
  part: SchemaPart,
  reader: SchemaReader,
  context: InclusionContext,
): boolean {
  const members = part.keywords.oneOf
  if (!members) return true
  const index = indexOfMembers(part, reader)
  if (index && index.overlapping(sent).length <= 1) return true
  const hasSameMembers = (own: unknown[]): boolean =>
    own.length === members.length &&
    own.every((one) => members.some((member) => context.isSame([one], [member]))) &&
    members.every((member) => own.some((one) => context.isSame([one], [member])))
  return valuesOf(sent, 'oneOf').some(hasSameMembers)
}

const memberIndexes = new WeakMap<SchemaPart, AlternativeIndex | undefined>()

/** Nothing if a member is too large to list. */
function indexOfMembers(part: SchemaPart, reader: SchemaReader): AlternativeIndex | undefined {
  if (!memberIndexes.has(part)) {
    const members = part.keywords.oneOf!.map((member) => reader.read(member))
    const index = new AlternativeIndex(members.flatMap(({ alternatives }) => alternatives))
    memberIndexes.set(part, members.some(({ isTooLarge }) => isTooLarge) ? undefined : index)
  }
  return memberIndexes.get(part)
}
