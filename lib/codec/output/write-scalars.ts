import { throwMismatch } from './type-mismatch.js'

// The functions that a generated serializer calls.

// oxlint-disable-next-line no-control-regex -- these are the characters that JSON escapes
const escapedCharacter = /["\\\u0000-\u001f\ud800-\udfff]/

/** Up to this length, a loop finds such a character sooner than the regular expression can start. */
const longestShortText = 24

/** A text as it stands between JSON's quotes. Most texts need no escape, and are returned as they are. */
export function escape(text: string): string {
  const needsEscape = text.length > longestShortText ? escapedCharacter.test(text) : hasEscapedCharacter(text)
  if (!needsEscape) return text
  return JSON.stringify(text).slice(1, -1)
}

function hasEscapedCharacter(text: string): boolean {
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index)
    // A control character, a quote or a backslash.
    if (unit < 0x20 || unit === 0x22 || unit === 0x5c) return true
    // Half of a surrogate pair, which JSON escapes if it stands alone.
    if (unit >= 0xd800 && unit <= 0xdfff) return true
  }
  return false
}

const dateTimeLength = '2030-01-31T12:00:00.000Z'.length

export function writeDate(value: unknown): string {
  const isValidDate = value instanceof Date && !Number.isNaN(value.getTime())
  if (!isValidDate) return throwMismatch('a valid Date', value)
  const text = value.toISOString()
  // A year beyond four digits makes the text longer, and RFC 3339 has no such year.
  if (text.length !== dateTimeLength) return throwMismatch('a valid Date', value)
  return `"${text}"`
}

const quotedDayLength = '"2030-01-31'.length

/** The day of a `Date` in UTC. */
export function writeDay(value: unknown): string {
  return `${writeDate(value).slice(0, quotedDayLength)}"`
}

/**
 * The result of a shape's `encode`.
 * The app wrote that for values of the declared type, so a throw means that this is none.
 */
export function encoded(encode: (value: never) => unknown, value: unknown): unknown {
  try {
    return encode(value as never)
  } catch {
    return throwMismatch('a value that its schema can encode', value)
  }
}

export function writeBytes(value: unknown): string {
  if (!(value instanceof Uint8Array)) return throwMismatch('a Buffer', value)
  return `"${Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('base64')}"`
}

/** What speaks against the member of a union that is being tried. A `UnionWriter` reads it before and after. */
export const misfits = {
  /** The nulls that were written for missing values of the type `unknown`. */
  addedNulls: 0,
  /** The texts that do not match their template literal type. Outside a union, they are sent as they are. */
  templateMisses: 0,
}
