import type { Converter } from './converters.js'
import type { ApiResult } from './results.js'

/** Reads the bodies of some media types. */
export interface BodyReader {
  takes(mediaType: string): boolean
  /** It rejects only if the connection fails. */
  read(response: Response): Promise<unknown>
  /** Makes the body from the text that `read` gave. It throws if that text is not what the document says. */
  parse?(text: string): unknown
}

export async function resultOf(
  response: Response,
  responses: Record<string, BodyReader[]>,
): Promise<ApiResult> {
  const { status, headers } = response
  const listed = responses[status] ?? responses[`${Math.floor(status / 100)}XX`]
  const mediaType = mediaTypeOf(headers.get('content-type') ?? '')
  const reader = (listed ?? responses['default'])?.find((each) => each.takes(mediaType))
  const unlisted = 'The document does not list this status.'
  if (!reader) {
    const wrongType = `The document has no body of the type "${mediaType}" for this status.`
    const issue = response.ok && !listed ? unlisted : wrongType
    return { ok: false, status, body: await response.text(), headers, issue }
  }

  let body = await reader.read(response)
  try {
    if (reader.parse) body = reader.parse(body as string)
  } catch (error) {
    return { ok: false, status, body, headers, issue: (error as Error).message }
  }
  if (!response.ok) return { ok: false, status, body, headers }
  if (listed) return { ok: true, status, body, headers }
  return { ok: false, status, body, headers, issue: unlisted }
}

/** `text/csv` for `text/CSV; charset=utf-8`. */
export function mediaTypeOf(contentType: string): string {
  return contentType.replace(/\s*;.*/, '').toLowerCase()
}

export function isJsonType(mediaType: string): boolean {
  return mediaType.endsWith('/json') || mediaType.endsWith('+json')
}

export function parseJson(text: string, converter: Converter | undefined): unknown {
  const json: unknown = JSON.parse(text)
  return converter ? converter.convert(json, 'read') : json
}

export function readJson(converter?: Converter): BodyReader {
  return {
    takes: isJsonType,
    read: (response) => response.text(),
    parse: (text) => parseJson(text, converter),
  }
}

/** Whether a media type is `declared`, or is in that range. */
export function isWithinType(mediaType: string, declared: string): boolean {
  if (declared === '*/*') return true
  return declared.endsWith('/*') ? mediaType.startsWith(declared.slice(0, -1)) : mediaType === declared
}

export function readText(declared: string): BodyReader {
  return {
    takes: (mediaType) => isWithinType(mediaType, declared),
    read: decodeText,
    parse(body) {
      if (typeof body === 'string') return body
      throw new TypeError('The body is no text in its charset, so it is given as a Blob.')
    },
  }
}

/** Unlike `response.text()`, it follows the charset, and never replaces a byte. What is no text stays a `Blob`. */
async function decodeText(response: Response): Promise<string | Blob> {
  const type = response.headers.get('content-type') ?? ''
  const bytes = new Uint8Array(await response.arrayBuffer())
  const byMark = { '255,254': 'utf-16le', '254,255': 'utf-16be' }[bytes.subarray(0, 2).join()]
  const charset = byMark ?? /;\s*charset="?([\w-]+)/i.exec(type)?.[1]
  try {
    // UTF-8 needs no byte-order mark, so one that it has is part of the text.
    return new TextDecoder(charset, { fatal: true, ignoreBOM: !byMark }).decode(bytes)
  } catch {
    return new Blob([bytes], { type })
  }
}

export function readBlob(declared: string): BodyReader {
  return { takes: (mediaType) => isWithinType(mediaType, declared), read: (response) => response.blob() }
}

export function readNothing(): BodyReader {
  return {
    takes: () => true,
    read: (response) => response.text(),
    parse(text) {
      if (text === '' || text === 'null') return undefined
      throw new TypeError('The document has no body for this status.')
    },
  }
}

/** For a redirect, whose body is at most a note for people. */
export function skipBody(): BodyReader {
  return { takes: () => true, read: async (response) => response.body?.cancel() }
}

/** For a body that the document does not describe, and that is no JSON. It is text, a `Blob`, or undefined. */
export function readUndescribed(): BodyReader {
  return {
    takes: () => true,
    async read(response) {
      const mediaType = mediaTypeOf(response.headers.get('content-type') ?? '')
      const isText = /^text\/|[/+]xml$|^$/.test(mediaType)
      return isText ? (await decodeText(response)) || undefined : response.blob()
    },
  }
}
