import { isUtf8 } from 'node:buffer'
import { essenceOf } from '../../../routing/inputs/media-types.js'
import { RequestError } from '../request-error.js'

/**
 * The text of a body, by its byte-order mark, or else its declared charset, or else as UTF-8. No byte is ever
 * replaced: bytes that are not of the charset are a 400, and an unknown charset is a 415.
 */
export function decodeBody(bytes: Buffer, contentType: string | undefined): string {
  const marked = charsetOfMark(bytes)
  if (marked === 'utf-8') return decodeUtf8(bytes, utf8MarkLength)
  if (marked) return decodeOther(bytes, marked, contentType)

  const declared = declaredCharset(contentType)
  if (declared === undefined || declared === 'utf-8') return decodeUtf8(bytes, 0)
  // `utf-16` does not say its byte order. With the high byte first, an ASCII character begins with a zero.
  const isBigEndian = declared === 'utf-16' && bytes[0] === 0
  return decodeOther(bytes, isBigEndian ? 'utf-16be' : declared, contentType)
}

const utf8MarkLength = 3

/** The charset that a byte-order mark at the start stands for. */
function charsetOfMark(bytes: Buffer): string | undefined {
  if (hasPair(bytes, 0, 0xef, 0xbb) && bytes[2] === 0xbf) return 'utf-8'
  if (hasPair(bytes, 0, 0xfe, 0xff)) return 'utf-16be'
  if (hasPair(bytes, 0, 0xff, 0xfe)) return hasPair(bytes, 2, 0, 0) ? 'utf-32' : 'utf-16le'
  if (hasPair(bytes, 0, 0, 0) && bytes[2] === 0xfe) return 'utf-32'
  return undefined
}

function hasPair(bytes: Buffer, index: number, first: number, second: number): boolean {
  return bytes[index] === first && bytes[index + 1] === second
}

/** The `latin1` of `text/plain; charset="Latin1"`. */
function declaredCharset(contentType: string | undefined): string | undefined {
  if (!contentType?.includes(';')) return undefined
  const match = /;\s*charset\s*=\s*"?([^";\s]{1,40})/i.exec(contentType)
  return match?.[1]!.toLowerCase()
}

function decodeUtf8(bytes: Buffer, start: number): string {
  const isUnmarkedUtf16 = bytes[0] === 0 || bytes[1] === 0
  if (isUnmarkedUtf16) throw undecodable('utf-8')
  const text = bytes.toString('utf8', start)
  // Each bad byte has become this character, which valid text seldom has. Only then is the slower test needed.
  const mayHaveBadBytes = text.includes('\ufffd')
  if (mayHaveBadBytes && !isUtf8(bytes)) throw undecodable('utf-8')
  return text
}

function decodeOther(bytes: Buffer, charset: string, contentType: string | undefined): string {
  // `TextDecoder` takes ASCII for Windows-1252, and so would accept any byte.
  const isAscii = /^(?:us-)?ascii$/.test(charset)
  if (isAscii && bytes.some((byte) => byte > 0x7f)) throw undecodable(charset)

  const decoder = decoderFor(charset, contentType)
  try {
    const text = decoder.decode(bytes)
    return decoder.encoding === 'windows-1252' ? withWindowsCharacters(text) : text
  } catch {
    throw undecodable(charset)
  }
}

function decoderFor(charset: string, contentType: string | undefined): InstanceType<typeof TextDecoder> {
  try {
    return new TextDecoder(charset, { fatal: true })
  } catch {
    throw new RequestError(415, `Unsupported charset ${charset}: expected ${essenceOf(contentType)} in UTF-8`)
  }
}

/** The characters of Windows-1252 for the bytes 0x80 to 0x9f. */
const windows1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ'

/**
 * Some releases of Node read Windows-1252 as Latin-1, and so give control characters for the
 * euro sign and curly quotes.
 */
function withWindowsCharacters(text: string): string {
  return text.replace(/[\x80-\x9f]/g, (control) => windows1252.charAt(control.charCodeAt(0) - 0x80))
}

function undecodable(charset: string): RequestError {
  return new RequestError(
    400,
    `The body is not valid ${charset.toUpperCase()}. Send UTF-8, or name the charset in Content-Type.`,
  )
}
