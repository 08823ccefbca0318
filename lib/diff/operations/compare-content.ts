import { isFormType } from '../../routing/inputs/media-types.js'
import type { Direction } from '../../schema/shape/shape.js'
import type { JsonObject } from '../document/json.js'
import type { Alternative } from '../schema/alternative.js'
import { keysOf } from '../schema/objects.js'
import { type ChangeLog, mapBoth, readBoth, type Site, type Versions } from './change-log.js'
import { compareSpellings, type Spelling } from './compare-spellings.js'
import { compareTextReading } from './compare-text-reading.js'
import type { DescribedContent, DescribedMedia } from './read-operations.js'

/** Compares the media types of a body, and the schemas of those that both documents have. */
export function compareContent(
  log: ChangeLog,
  site: Site,
  content: Versions<DescribedContent>,
  direction: Direction,
  onlyBreaks = false,
): void {
  for (const mediaType of new Set([...content.before.keys(), ...content.after.keys()])) {
    const { before, after } = mapBoth(content, (each) => mediaFor(each, mediaType))
    if (before && after) {
      const place = mediaType === 'application/json' ? site.place : `${site.place} (${mediaType})`
      compareMedia(log, { ...site, place }, { before, after }, direction, onlyBreaks)
      if (direction === 'input' && isFormType(mediaType))
        compareTextReading(log, { ...site, place }, { before: before.schema, after: after.schema })
    } else if (before) reportLost(log, site, mediaType, content.after, direction)
    else if (direction === 'output' && content.before.size > 0) {
      const message = `It may now be ${mediaType}, perhaps for a caller that does not ask for that.`
      log.add(site, 'cannot-tell', message, 'new media type', mediaType)
    } else if (!onlyBreaks) log.add(site, 'safe', `It can now be ${mediaType}.`, 'new media type', mediaType)
  }
}

function reportLost(
  log: ChangeLog,
  site: Site,
  mediaType: string,
  after: DescribedContent,
  direction: Direction,
): void {
  // A client that took `image/*` also takes `image/png`.
  const isNarrowed = [...after.keys()].some((each) => rangesOf(each).includes(mediaType))
  if (direction === 'output' && isNarrowed) return
  const message =
    direction === 'input' ? `It no longer takes ${mediaType}.` : `It is no longer sent as ${mediaType}.`
  log.add(site, 'breaks', message, 'lost media type', mediaType)
}

/** A media type, and the wider ones that cover it, from the closest on. */
function rangesOf(mediaType: string): string[] {
  return [mediaType, mediaType.split(';')[0]!, `${mediaType.split('/')[0]}/*`, '*/*']
}

function mediaFor(content: DescribedContent, mediaType: string): DescribedMedia | undefined {
  const closest = rangesOf(mediaType).find((range) => content.has(range))
  return closest === undefined ? undefined : content.get(closest)
}

function compareMedia(
  log: ChangeLog,
  site: Site,
  media: Versions<DescribedMedia>,
  direction: Direction,
  onlyBreaks: boolean,
): void {
  log.schemas.push({ site, direction, onlyBreaks, ...mapBoth(media, ({ schema }) => schema) })
  const items = mapBoth(media, ({ itemSchema }) => itemSchema)
  if (items.before !== true || items.after !== true)
    log.schemas.push({ site: { ...site, place: `${site.place} items` }, direction, onlyBreaks, ...items })
  compareEncodings(log, site, media, direction)
  const written = mapBoth(media, (each) => each.written)
  log.addUnknownFields(site, written, ['schema', 'x-itemSchema', 'x-raw', 'encoding'])
}

/** Compares how each field of a form is written. A field that only one document has is the schemas' business. */
function compareEncodings(
  log: ChangeLog,
  site: Site,
  media: Versions<DescribedMedia>,
  direction: Direction,
): void {
  for (const name of new Set([...media.before.encoding.keys(), ...media.after.encoding.keys()])) {
    const fields = readBoth(log, media, ({ schema }, document) => {
      const forms = log.readerOf(document, direction).read(schema).alternatives
      return valuesOfField(forms, name)
    })
    if (fields.before.length === 0 || fields.after.length === 0) continue
    const ownSite = { ...site, path: name }
    const encodings = mapBoth(media, ({ encoding }) => encoding.get(name) ?? {})
    const sentValues = direction === 'input' ? fields.before : fields.after
    const spellings = mapBoth(encodings, (encoding) => spellingOf(encoding, sentValues))
    compareSpellings(log, ownSite, spellings, sentValues)
    log.addUnknownFields(ownSite, encodings, ['style', 'explode', 'contentType'])
  }
}

function valuesOfField(forms: Alternative[], name: string): Alternative[] {
  const keys = forms.filter(({ type }) => type === 'object').map((form) => keysOf(form).key(name))
  return keys.filter(({ isDeclared }) => isDeclared).flatMap(({ schema }) => schema.alternatives)
}

/** With no encoding, OpenAPI sends an object as JSON text. */
function spellingOf({ style, explode, contentType }: JsonObject, values: Alternative[]): Spelling {
  if (style !== undefined || explode !== undefined)
    return { style: style ?? 'form', explode, mediaType: undefined }
  const usual = values.some(({ type }) => type === 'object') ? 'application/json' : undefined
  return { style: 'form', explode: true, mediaType: contentType ?? usual }
}
