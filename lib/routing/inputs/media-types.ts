export const jsonType = 'application/json'
export const formType = 'application/x-www-form-urlencoded'
export const multipartType = 'multipart/form-data'

/** `application/json`, and every `application/*+json`. */
export function isJsonType(mediaType: string): boolean {
  return /^application\/(?:[^/]+\+)?json$/.test(mediaType)
}

export function isFormType(mediaType: string): boolean {
  return mediaType === formType || mediaType === multipartType
}

/** A Content-Type without its parameters. */
export function essenceOf(contentType = ''): string {
  return contentType.split(';', 1)[0]!.trim().toLowerCase()
}

/** The declared type, or range of types, that a request's own falls under. */
export function matchingType(declared: string[], sent: string): string | undefined {
  if (declared.includes(sent)) return sent
  if (isJsonType(sent) && declared.includes(jsonType)) return jsonType
  const ranges = [isJsonType(sent) ? 'application/*+json' : '', `${sent.split('/', 1)[0]}/*`, '*/*']
  return ranges.find((range) => declared.includes(range))
}
