import { throwMismatch } from './type-mismatch.js'

// oxlint-disable-next-line no-control-regex -- these are the characters that JSON escapes
const needsEscape = /["\\\u0000-\u001f\ud800-\udfff]/

/** A text as it stands between JSON's quotes. */
export function escape(text: string): string {
  return (text.length > 24 ? needsEscape.test(text) : hasSpecial(text))
    ? JSON.stringify(text).slice(1, -1)
    : text
}

/** The same test, without the cost of starting a regex. */
function hasSpecial(text: string): boolean {
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index)
    if (unit < 0x20 || unit === 0x22 || unit === 0x5c || (unit >= 0xd800 && unit <= 0xdfff)) return true
  }
  return false
}

export function writeDate(value: unknown): string {
  const text = value instanceof Date && !Number.isNaN(value.getTime()) ? value.toISOString() : ''
  // A year beyond four digits is no RFC 3339.
  return text.length === 24 ? `"${text}"` : throwMismatch('a valid Date', value)
}

export function writeDay(value: unknown): string {
  return `${writeDate(value).slice(0, 11)}"`
}

/** A codec is written for the values of its type, and may fail on any other. */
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

/** How often null has stood in for a missing value. Only the difference between two readings means anything. */
export const standIns = { count: 0 }

export function writeUnknown(value: unknown): string {
  if (value === undefined) standIns.count++
  try {
    return JSON.stringify(value) ?? 'null'
  } catch {
    // The replacer is slow, so it is only tried once a bigint may be the cause.
    return JSON.stringify(value, (_, part: unknown) => (typeof part === 'bigint' ? String(part) : part))
  }
}
