import { isUtf8 } from 'node:buffer'
import { essenceOf } from '../../../routing/inputs/media-types.js'
import { RequestError } from '../request-error.js'

const windows1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ'

function markedCharset(bytes: Buffer): string | undefined {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return 'utf-8'
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be'
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return bytes[2] === 0 && bytes[3] === 0 ? 'utf-32' : 'utf-16le'
  return bytes[0] === 0 && bytes[1] === 0 && bytes[2] === 0xfe ? 'utf-32' : undefined
}

function declaredCharset(contentType: string | undefined): string | undefined {
  if (!contentType?.includes(';')) return undefined
  return /;\s*charset\s*=\s*"?([^";\s]{1,40})/i.exec(contentType)?.[1]!.toLowerCase()
}

function undecodable(charset: string): RequestError {
  return new RequestError(
    400,
    `The body is not valid ${charset.toUpperCase()}. Send UTF-8, or name the charset in Content-Type.`,
  )
}

function decoderFor(charset: string, contentType: string | undefined): InstanceType<typeof TextDecoder> {
  try {
    return new TextDecoder(charset, { fatal: true })
  } catch {
    throw new RequestError(415, `Unsupported charset ${charset}: expected ${essenceOf(contentType)} in UTF-8`)
  }
}

/** The text of a body, by its byte-order mark or else its declared charset. No byte is ever replaced. */
export function decodeBody(bytes: Buffer, contentType: string | undefined): string {
  const marked = markedCharset(bytes)
  const declared = marked ?? declaredCharset(contentType) ?? 'utf-8'
  if (declared === 'utf-8') {
    const text = bytes.toString('utf8', marked ? 3 : 0)
    // An early zero byte is UTF-16 that lacks its mark.
    if (bytes[0] === 0 || bytes[1] === 0 || (text.includes('\ufffd') && !isUtf8(bytes)))
      throw undecodable(declared)
    return text
  }
  const charset = declared === 'utf-16' && bytes[0] === 0 ? 'utf-16be' : declared
  if (/^(?:us-)?ascii$/.test(charset) && bytes.some((byte) => byte > 0x7f)) throw undecodable(charset)
  const decoder = decoderFor(charset, contentType)
  try {
    const text = decoder.decode(bytes)
    if (decoder.encoding !== 'windows-1252') return text
    // Some releases of Node read this charset as Latin-1, and so lose the euro sign and curly quotes.
    return text.replace(/[\x80-\x9f]/g, (control) => windows1252.charAt(control.charCodeAt(0) - 0x80))
  } catch {
    throw undecodable(charset)
  }
}
