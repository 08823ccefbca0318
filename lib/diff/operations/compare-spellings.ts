import type { Alternative } from '../schema/alternative.js'
import type { ValueType } from '../schema/schema-part.js'
import { type ChangeLog, mapBoth, type Site, type Versions } from './change-log.js'

/** How a parameter, or a field of a form, is written as text. */
export interface Spelling {
  style: unknown
  explode: unknown
  /** Set where the value is sent as a document, such as JSON text. */
  mediaType: unknown
  /** `x-brackets`: beside JSON text, the parameter takes brackets, repeated keys and plain scalars. */
  takesBrackets?: boolean
}

/** Reports a change of spelling that affects one of the values that are sent. */
export function compareSpellings(
  log: ChangeLog,
  site: Site,
  spellings: Versions<Spelling>,
  sentValues: Alternative[],
): void {
  const isAffected = ({ type }: Alternative): boolean => !stillReads(type, spellings)
  if (!sentValues.some(isAffected)) return
  const { before, after } = mapBoth(spellings, describeSpelling)
  log.add(
    site,
    'breaks',
    `It was written as ${before}, and is now written as ${after}.`,
    'spelling',
    before,
    after,
  )
}

function stillReads(type: ValueType, { before, after }: Versions<Spelling>): boolean {
  if (before.takesBrackets && after.mediaType !== undefined && !after.takesBrackets) return false
  const written = spellingOfType(type, before)
  if (written === spellingOfType(type, after)) return true
  if (!after.takesBrackets) return false
  if (type === 'array') return written === 'form with explode: true'
  return written === 'deepObject' || written === 'plain'
}

function describeSpelling({ style, explode, mediaType, takesBrackets }: Spelling): string {
  if (takesBrackets) return `${mediaType} or with brackets`
  if (mediaType !== undefined) return String(mediaType)
  return `${style} with explode: ${explode ?? style === 'form'}`
}

/** Only `label` and `matrix` mark a single value. The other styles differ in how they join items and keys. */
function spellingOfType(type: ValueType, spelling: Spelling): string {
  const { style, mediaType } = spelling
  if (mediaType !== undefined) return String(mediaType)
  // A list beside an object, as in `int[] | { gte: int }`, repeats its key.
  if (type === 'array' && style === 'deepObject') return 'form with explode: true'
  if (type === 'object') return style === 'deepObject' ? style : describeSpelling(spelling)
  if (type === 'array') return style === 'simple' ? style : describeSpelling(spelling)
  return style === 'label' || style === 'matrix' ? style : 'plain'
}
