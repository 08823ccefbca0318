import { fieldIssue } from '../field-checks/field-check.js'
import type { OptionKind } from '../options.js'
import type { FileCheck } from './file-check.js'

const MEDIA_TYPE = /^(?:\*\/\*|[a-z]+\/(?:\*|[a-z\d][\w!#$&^.+-]*))$/i

export const MEDIA_TYPES: OptionKind = [
  "a list of one or more media types such as 'image/png' or 'image/*'",
  (value) =>
    Array.isArray(value) &&
    value.length > 0 &&
    [...value].every((type) => typeof type === 'string' && MEDIA_TYPE.test(type)),
]

/** Other names that people use for what `sniffType` finds. */
const ALSO_KNOWN_AS: Record<string, string[]> = {
  'application/gzip': ['application/x-gzip'],
  'application/rtf': ['text/rtf'],
  'application/x-cfb': ['application/msword', 'application/vnd.ms-excel', 'application/vnd.ms-powerpoint'],
  'application/x-rar-compressed': ['application/vnd.rar'],
  'application/xml': ['text/xml'],
  'application/zip': ['application/x-zip-compressed'],
  'audio/flac': ['audio/x-flac'],
  'audio/mpeg': ['audio/mp3'],
  'audio/wav': ['audio/x-wav', 'audio/wave', 'audio/vnd.wave'],
  'audio/x-m4a': ['audio/mp4'],
  'image/apng': ['image/png'],
  'image/bmp': ['image/x-ms-bmp'],
  'image/jpeg': ['image/jpg'],
  'image/x-icon': ['image/vnd.microsoft.icon'],
  'video/matroska': ['video/x-matroska'],
  'video/vnd.avi': ['video/x-msvideo'],
  'video/webm': ['audio/webm'],
}

/** Formats such as CSV and YAML have no signature, so any plain text may be one. */
const UNSIGNED_TEXT =
  /^text\/(?!(?:xml|rtf|calendar|vcard|vtt)$)|^application\/(?:x-)?(?:csv|yaml|toml|ndjson|jsonl|sql|javascript)$/

/** A browser runs the scripts in these, so they have to be allowed by name. */
const SCRIPTABLE = new Set(['image/svg+xml', 'text/html'])

function coversType(allowed: string, actual: string): boolean {
  if (allowed === actual || allowed === '*/*' || ALSO_KNOWN_AS[actual]?.includes(allowed)) return true
  if (actual === 'application/json' && allowed.endsWith('+json')) return true
  if (actual === 'application/xml' && /^application\/.+\+xml$/.test(allowed)) return true
  if ((actual === 'text/plain' || actual === 'application/json') && UNSIGNED_TEXT.test(allowed)) return true
  return allowed.endsWith('/*') && actual.startsWith(allowed.slice(0, -1)) && !SCRIPTABLE.has(actual)
}

export function typeCheck(types: readonly string[], message: string | undefined): FileCheck {
  const fileTypes = types.map((type) => type.toLowerCase())
  const placeholders = { types: fileTypes }
  return {
    fileTypes,
    keywords: { 'x-fileTypes': fileTypes.toSorted() },
    placeholders,
    async check(file) {
      const actual = await file.type()
      const isAllowed = actual !== undefined && fileTypes.some((allowed) => coversType(allowed, actual))
      return isAllowed ? undefined : fieldIssue('fileType', message, placeholders)
    },
  }
}
