import { isRecord } from './converters.js'
import { entriesOf, type FieldStyle, isBlob, urlEncode } from './fields.js'
import { jsonTextOf } from './json-text.js'
import { wellFormed } from './parameters.js'
import { isWithinType, mediaTypeOf } from './readers.js'

/** `ownType` is the `Content-Type` that the call has named, if any. */
export type BodyWriter = (
  value: unknown,
  ownType: string | undefined,
) => { content: unknown; contentType: string; isStream?: boolean }

/** A body that is sent as it is. Safari and Firefox cannot send a stream. */
export type BinaryBody = Blob | Uint8Array | ArrayBuffer | ReadableStream<Uint8Array>

export function jsonBody(mediaType = 'application/json'): BodyWriter {
  return (value, ownType) => ({ content: jsonTextOf(value), contentType: ownType ?? mediaType })
}

/** For an action that takes the very bytes of JSON, as to check their signature. Text and bytes are sent as they are. */
export function rawJsonBody(mediaType = 'application/json'): BodyWriter {
  return (value, ownType) => {
    const isData = Array.isArray(value) || isRecord(value)
    return rawBody(mediaType)(isData ? jsonTextOf(value) : value, ownType)
  }
}

/** Text or bytes. A `Blob`'s own type is used if it is among `mediaTypes`, which may be ranges. */
export function rawBody(...mediaTypes: string[]): BodyWriter {
  return (content, ownType) => {
    if (typeof content === 'string') wellFormed(content, 'The body')
    const blobType = isBlob(content) ? content.type : ''
    const fallback = typeof content === 'string' ? 'text/plain' : 'application/octet-stream'
    const isTaken = (type: string) => mediaTypes.some((declared) => isWithinType(mediaTypeOf(type), declared))
    const isExact = (type: string) => type !== '' && !type.includes('*')
    const contentType = ownType ?? [blobType, ...mediaTypes, fallback].filter(isExact).find(isTaken)
    if (!contentType)
      throw new TypeError(
        `The body needs a type of ${mediaTypes.join(' or ')}. Give it a content-type header.`,
      )
    const charset = /charset="?([\w-]+)/i.exec(contentType)?.[1] ?? 'utf-8'
    if (typeof content === 'string' && !/^utf-?8$/i.test(charset) && /\P{ASCII}/u.test(content))
      throw new TypeError(`Text is sent as UTF-8. For the charset ${charset}, give its bytes.`)
    const isStream = content instanceof ReadableStream || Symbol.asyncIterator in Object(content)
    return { content, contentType, isStream }
  }
}

/** For an optional body. The server takes an empty one for a missing one. */
export function notEmpty(write: BodyWriter): BodyWriter {
  return (value, ownType) => {
    const written = write(value, ownType)
    const { size, byteLength, length } = Object(written.content) as Record<string, unknown>
    if ((size ?? byteLength ?? length) !== 0) return written
    throw new TypeError('The body is empty, which counts as missing. Leave it out.')
  }
}

export function formBody(styles: Record<string, FieldStyle> = {}, others?: FieldStyle): BodyWriter {
  const contentType = 'application/x-www-form-urlencoded'
  return (value) => ({ content: urlEncode(entriesOf(value, styles, others)), contentType })
}

/** It is not written with `FormData`, which would turn each line feed of a text into CR LF. */
export function multipartBody(styles: Record<string, FieldStyle> = {}, others?: FieldStyle): BodyWriter {
  const quote = (text: string) => `"${text.replace(/["\\]/g, '\\$&').replace(/[\r\n]/g, encodeURIComponent)}"`
  return (value) => {
    const boundary = `form-${crypto.getRandomValues(new Uint32Array(4)).join('-')}`
    const parts = entriesOf(value, styles, others).flatMap(([name, content]) => {
      if (/[\r\n]|%(22|0A|0D)|\[\]$/i.test(name))
        throw new TypeError(`A multipart form cannot have the key ${quote(name)}.`)
      let head = `--${boundary}\r\nContent-Disposition: form-data; name=${quote(name)}`
      if (typeof content !== 'string') {
        head += `; filename=${quote((content as { name?: string }).name ?? 'blob')}`
        head += `\r\nContent-Type: ${content.type || 'application/octet-stream'}`
      }
      return [`${head}\r\n\r\n`, content, '\r\n']
    })
    const content = new Blob([...parts, `--${boundary}--\r\n`])
    return { content, contentType: `multipart/form-data; boundary=${boundary}` }
  }
}
