export const anyMediaType = '*/*'
export const eventStream = 'text/event-stream'
export const jsonLines = 'application/jsonl'

/** What a typed stream is sent as, unless its action sets a type. */
export const itemMediaTypes = [eventStream, jsonLines]

/** A content type without its parameters. */
export const essenceOf = (contentType: string): string => contentType.split(';', 1)[0]!.trim().toLowerCase()

/** One JSON document, which `application/x-ndjson` is not. */
export const isJsonType = (contentType: string): boolean => /^[^;]*[/+]json\s*(?:;|$)/i.test(contentType)

export const isJsonLinesType = (contentType: string): boolean =>
  /^application\/(?:x-)?(?:jsonl|ndjson|jsonlines)\s*(?:;|$)/i.test(contentType)
