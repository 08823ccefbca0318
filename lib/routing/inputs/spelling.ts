import { validityTest } from '../../codec/input/check.js'
import { formats } from '../../rules/formats.js'
import type { Field, Shape } from '../../schema/shape/shape.js'
import { fitsInUrl, flatMembers, isNullable, withoutNull } from '../../schema/shape/union.js'
import { flatObject } from './text-forms.js'

// What text in a query string or a form can stand for. The readers and the document both go by this file.

/** The most pairs of brackets in one key: `filter[born][gte]` has two. */
export const maxBrackets = 5

/**
 * How the document tells a client to write a query parameter: `age=5`, `filter[born][gte]=…` or `sort=[{"by":"name"}]`.
 * The server takes brackets and JSON text alike.
 */
export type QuerySpelling = 'plain' | 'brackets' | 'json'

export function querySpelling(shape: Shape): QuerySpelling {
  if (fitsInUrl(shape)) return 'plain'
  if (flatObject(shape)) return 'brackets'
  // OpenAPI has no style for a list of objects.
  const nested = flatMembers(shape).filter((member) => !fitsInUrl(member))
  if (nested.some(({ kind }) => kind !== 'object')) return 'json'
  return bracketsSuffice(shape) ? 'brackets' : 'json'
}

/** Whether each value of the shape has few enough levels, and reads the same if its inner parts come as JSON text. */
function bracketsSuffice(shape: Shape): boolean {
  let level = partsOf([shape])
  for (let depth = 1; depth <= maxBrackets; depth++) {
    if (level.some(takesJsonForText)) return false
    level = partsOf(level)
  }
  return level.length === 0
}

/** True for `string | { like: string }`. Swagger UI would write an inner `{"like":"a"}`, which is also a string. */
function takesJsonForText(shape: Shape): boolean {
  return (
    flatMembers(shape).some(({ kind }) => kind === 'unknown') || (!fitsInUrl(shape) && holdsText(shape, '{}'))
  )
}

/** The shapes of the fields and items that are one pair of brackets further in. */
function partsOf(shapes: Shape[]): Shape[] {
  const parts = shapes.flatMap(flatMembers).flatMap((member) => {
    if (member.kind === 'array') return [member.items]
    if (member.kind === 'tuple') return [...member.items, member.rest]
    if (member.kind === 'object') return [...member.fields.map((field) => field.shape), member.rest]
    return []
  })
  return [...new Set(parts)].filter((part) => part !== undefined)
}

/**
 * Whether this very text is a value of the shape, as far as its type and format go. A `string` holds empty text, and a
 * UUID does not. Other rules are not asked, so a blank value still breaks `@NotBlank` and does not count as absent.
 */
export function holdsText(shape: Shape, text: string): boolean {
  return flatMembers(shape).some((member) => {
    if (member.kind === 'enum') return member.values.includes(text)
    if (member.kind !== 'string') return false
    // A value class, such as `Decimal`, has a format of its own.
    if (member.decodedName) return validityTest(member)(text)
    return fitsFormats(member, text)
  })
}

function fitsFormats({ rules = [], published = [] }: Shape, text: string): boolean {
  if (rules.some((rule) => rule.keywords.format && !rule.test(text))) return false
  // A validator or a schema library enforces these, so only the format's name is known.
  const names = published.map(({ keywords }) => String(keywords.format))
  return names.every((name) => !Object.hasOwn(formats, name) || formats[name]!(text))
}

/** Whether the text `null` means null. It does for `int | null`, but is a word like any other for `string | null`. */
export function spellsNull(shape: Shape): boolean {
  if (!isNullable(shape)) return false
  const itemsOrMembers = flatMembers(shape).map((member) => (member.kind === 'array' ? member.items : member))
  return !itemsOrMembers.some((each) => holdsText(each, 'null'))
}

/** Brackets cannot spell an empty object. So a required one need not be sent, unless one of its fields must be. */
export function mustBeSent({ shape, absent }: Pick<Field, 'shape' | 'absent'>, depth = 0): boolean {
  if (absent !== 'required') return false
  const object = withoutNull(shape)
  if (object.kind !== 'object' || depth >= maxBrackets) return true
  return object.fields.some((field) => mustBeSent(field, depth + 1))
}
